using System.Collections.Concurrent;
using System.Text;
using System.Text.Json.Nodes;
using Microsoft.Playwright;
using Ripen.Analyses.Running;
using Ripen.Analyses.Writing;
using static Microsoft.Playwright.Assertions;

namespace Ripen.Analyses.Tests.Page;

/// <summary>The page as a user meets it. Controls are found by their roles and labels, as a screen reader finds them.</summary>
public sealed class BrowserTests(Browsing browsing) : IClassFixture<Browsing>, IAsyncLifetime
{
    private const string Awkward = "=1+1 <img src=x><b>";

    private readonly ConcurrentQueue<string> faults = [];
    private IPage page = null!;

    public ValueTask InitializeAsync() => ValueTask.CompletedTask;

    public async ValueTask DisposeAsync()
    {
        if (page is not null)
            await page.CloseAsync();
        Assert.Empty(faults);
    }

    [Fact]
    public async Task A_trial_goes_from_upload_to_downloads_that_the_command_line_repeats()
    {
        string trial = Served.Trial(Awkward).Replace("event", "censored", StringComparison.Ordinal);
        page = await browsing.Open(faults);
        await Press("Start: Adopt now, or wait");
        await Upload("Trial file", "trial.csv", trial);
        await Press("The patient had the event");
        await Press("Months");
        await Expect(page.GetByRole(AriaRole.Img, new() { Name = "Observed survival" })).ToContainTextAsync(Awkward);

        await Press("Next: Models");
        foreach (string family in (string[])["Gompertz", "Gamma", "Log-normal", "Log-logistic", "Generalized gamma"])
            await Field(family).UncheckAsync();
        await page.GetByText("Simulation", new() { Exact = true }).ClickAsync();
        await Field("Number of draws").FillAsync("500");

        await Press("Next: Experts");
        await Press("Add an opinion");
        await Field("At time").FillAsync("5 years");
        await Field("Lower limit (%)").FillAsync("10");
        await Field("Upper limit (%)").FillAsync("40");
        await Expect(page.Locator(".answer")).ToContainTextAsync("between 10% and 40%");

        await Step("Economics");
        await Field("Willingness to pay for a QALY").FillAsync("20,500");
        await Field("Discount rate (%)").FillAsync("3.5");
        await page.GetByText($"In {Awkward} only").ClickAsync();
        await page.GetByRole(AriaRole.Textbox, new() { Name = "Once, at the start" }).FillAsync("900");
        await Step("Research");
        await Field("Lengths of further follow-up").FillAsync("12, 24");
        await Press("Run the analysis");
        await Expect(page.GetByRole(AriaRole.Alert)).ToContainTextAsync("“Willingness to pay for a QALY” is \"20,500\"");
        await Press("Show me");
        await Expect(Field("Willingness to pay for a QALY")).ToBeFocusedAsync();
        await Field("Willingness to pay for a QALY").FillAsync("20500");
        await Press("Run the analysis");

        await Expect(page.GetByRole(AriaRole.Article)).ToContainTextAsync(Awkward);
        await Expect(page.Locator("main img, main b")).ToHaveCountAsync(0);
        (string, string)[] formats = [("Word", "PK"), ("PDF", "%PDF"), ("HTML", "<!DOCTYPE"), ("Excel workbook", "PK"), ("Everything (zip)", "PK")];
        foreach ((string format, string start) in formats)
            Assert.StartsWith(start, await Download(format), StringComparison.Ordinal);
        string analysis = await Download("Analysis (YAML)");
        Assert.Contains("discount: 0.035", analysis, StringComparison.Ordinal);
        Assert.Contains("{0.025: 0.1, 0.975: 0.4}", analysis, StringComparison.Ordinal);
        Assert.Contains("{start: 900}", analysis, StringComparison.Ordinal);

        using var folder = new ScratchFolder();
        File.WriteAllText(folder["trial.csv"], trial);
        File.WriteAllText(folder["analysis.yaml"], analysis);
        await page.GetByText("Single tables and charts").ClickAsync();
        Assert.Equal(Values(AnalysisResult.Run("evsi", folder["analysis.yaml"]).ToJson()), Values(await Download("results.json")));

        await Step("Research");
        await Field("Lengths of further follow-up").FillAsync("36");
        await Step("Results");
        await Expect(page.GetByText("The analysis has changed since")).ToBeVisibleAsync();
    }

    [Fact]
    public async Task The_example_runs_from_the_keyboard_alone()
    {
        page = await browsing.Open(faults);
        await Expect(Button("Run an example")).ToBeVisibleAsync();
        foreach (string key in (string[])["Tab", "Enter", "Tab", "Enter"])
            await page.Keyboard.PressAsync(key);
        await Expect(page.Locator("article .answer").First).ToBeVisibleAsync();
        await page.Keyboard.PressAsync("Tab");
        await Expect(Button("Word")).ToBeFocusedAsync();
    }

    [Fact]
    public async Task A_saved_analysis_shows_progress_can_be_cancelled_and_keeps_what_no_form_shows()
    {
        const string Slow = "trial: {file: data/trial.csv, unit: months}\nmodels: [{family: weibull, priors: {shape: {gamma: [2, 2]}}}]\ndraws: 100000\nresearch: {method: mcmc}";
        page = await browsing.Open(faults);
        await Upload("Or open a saved analysis", "saved.yaml", Slow);
        await Upload("Trial file", "trial.csv", Served.Trial());
        await Expect(page.GetByRole(AriaRole.Img, new() { Name = "Observed survival" })).ToBeVisibleAsync();
        await Press("Run the analysis");
        await Expect(page.Locator("progress[value]")).ToBeVisibleAsync();
        await Press("Cancel");
        await Expect(Button("Run the analysis")).ToBeVisibleAsync();

        await Step("Models");
        await Field("Time horizon").FillAsync("99");
        await page.ReloadAsync();
        await Step("Analysis file");
        ILocator editor = Field("Text of the analysis (YAML)");
        Assert.Matches(@"(?s)gamma: \[2, 2\].*horizon: 99", await editor.InputValueAsync());
        await editor.FillAsync("horizn: 77");
        await Press("Models");
        await Expect(page.GetByRole(AriaRole.Alert)).ToContainTextAsync("line 1");
        await editor.FillAsync("horizon: 77");
        await Step("Models");
        await Expect(Field("Time horizon")).ToHaveValueAsync("77");
    }

    [Fact]
    public async Task Every_step_of_every_command_labels_its_controls_and_fits_a_phone()
    {
        const string Unlabelled =
            "() => [...document.querySelectorAll('input, select, textarea')].filter(each => !each.labels.length && !each.ariaLabel).map(each => each.id)";
        page = await browsing.Open(faults);
        await page.SetViewportSizeAsync(390, 800);
        foreach (Command command in Command.All)
        {
            ILocator card = page.Locator(".cards .card", new() { HasText = command.Question });
            if (Example.All.Any(example => example.Command == command.Name))
                await card.Locator("summary").ClickAsync();
            await card.GetByRole(AriaRole.Button).Last.ClickAsync();
            ILocator steps = page.GetByRole(AriaRole.Navigation, new() { Name = "Steps" }).GetByRole(AriaRole.Button);
            await steps.First.WaitForAsync();
            foreach (string step in await steps.AllInnerTextsAsync())
            {
                await Step(step);
                Assert.Empty(await page.EvaluateAsync<string[]>(Unlabelled));
                Assert.True(await page.EvaluateAsync<bool>("() => document.documentElement.scrollWidth <= innerWidth"), $"{command.Name}: {step} is too wide.");
            }
            await page.GetByRole(AriaRole.Link, new() { Name = "Ripen: start page" }).ClickAsync();
        }
    }

    private static string Values(string json) => JsonNode.Parse(json)!["tables"]!["value"]!.ToJsonString();

    private ILocator Button(string name) => page.GetByRole(AriaRole.Button, new() { Name = name, Exact = true });

    private ILocator Field(string label) => page.GetByLabel(label, new() { Exact = true });

    private Task Press(string name) => Button(name).ClickAsync();

    private async Task Step(string title)
    {
        await page.GetByRole(AriaRole.Navigation, new() { Name = "Steps" }).GetByRole(AriaRole.Button, new() { Name = title, Exact = true }).ClickAsync();
        await Expect(page.Locator("[aria-current=step]")).ToHaveTextAsync(title);
    }

    private Task Upload(string label, string name, string text) =>
        Field(label).SetInputFilesAsync(new FilePayload { Name = name, MimeType = "text/plain", Buffer = Encoding.UTF8.GetBytes(text) });

    private async Task<string> Download(string name) => await File.ReadAllTextAsync(await (await page.RunAndWaitForDownloadAsync(() => Press(name))).PathAsync());
}
