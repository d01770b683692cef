using System.Collections.Concurrent;
using System.Text;
using System.Text.Json.Nodes;
using Microsoft.Playwright;
using Ripen.Analyses.Running;
using Ripen.Analyses.Writing;
using static Microsoft.Playwright.Assertions;

namespace Ripen.Analyses.Tests.Page;

/// <summary>
/// The page as a user meets it. Controls are found by their roles and labels, as a screen reader finds them.
/// </summary>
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
        string[] unwanted = ["Drift", "Gompertz", "Gamma", "Log-normal", "Log-logistic", "Generalized gamma"];
        foreach (string family in unwanted)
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
        await Field("Willingness to pay for a QALY").FillAsync("£20,500");
        await Field("Discount rate (%)").FillAsync("350");
        await Field("Utility while alive").FillAsync("0,750");
        await Press("Add a drug");
        await Field("Name").FillAsync("Drug");
        await Field("Cost per dose").FillAsync("1,200");
        await page.GetByText($"In {Awkward} only").ClickAsync();
        await page.GetByRole(AriaRole.Textbox, new() { Name = "Once, at the start" }).FillAsync("900");
        await Step("Research");
        await Field("Lengths of further follow-up").FillAsync("12, 24");
        await Press("Run the analysis");
        await Expect(page.Locator("#problems li strong"))
            .ToHaveTextAsync(["Item 1, Dose interval:", "Utility while alive:", "Discount rate (%):"]);
        await Button("Show me").First.ClickAsync();
        await Expect(Field("Dose interval")).ToBeFocusedAsync();
        await Expect(page.Locator("[aria-invalid]")).ToHaveCountAsync(3);
        await Field("Dose interval").FillAsync("3 weeks");
        await Field("Utility while alive").FillAsync("0.75");
        await Field("Discount rate (%)").FillAsync("3.5");
        await Press("Run the analysis");

        await Expect(page.GetByRole(AriaRole.Article)).ToContainTextAsync(Awkward);
        await Expect(page.Locator("main img, main b")).ToHaveCountAsync(0);
        (string, string)[] formats =
            [("Word", "PK"), ("PDF", "%PDF"), ("HTML", "<!DOCTYPE"), ("Excel workbook", "PK"), ("Everything (zip)", "PK")];
        foreach ((string format, string start) in formats)
            Assert.StartsWith(start, await Download(format), StringComparison.Ordinal);
        string analysis = await Download("Analysis (YAML)");
        Assert.Contains("discount: 0.035", analysis, StringComparison.Ordinal);
        Assert.Contains("{0.025: 0.1, 0.975: 0.4}", analysis, StringComparison.Ordinal);
        Assert.Contains("wtp: [20500]", analysis, StringComparison.Ordinal);
        Assert.Contains("cost: 1200", analysis, StringComparison.Ordinal);
        Assert.Contains("{start: 900}", analysis, StringComparison.Ordinal);

        using var folder = new ScratchFolder();
        File.WriteAllText(folder["trial.csv"], trial);
        File.WriteAllText(folder["analysis.yaml"], analysis);
        await page.GetByText("Single tables and charts").ClickAsync();
        string repeated = AnalysisResult.Run("evsi", folder["analysis.yaml"]).ToJson();
        Assert.Equal(Values(repeated), Values(await Download("results.json")));

        await Step("Research");
        await Field("Lengths of further follow-up").FillAsync("36");
        await Step("Results");
        await Expect(page.GetByText("The analysis has changed since")).ToBeVisibleAsync();

        await Press("Run the analysis");
        await Expect(page.GetByText("The analysis has changed since")).ToBeHiddenAsync();
        await Press("Compare runs");
        await Expect(page.GetByRole(AriaRole.Table, new() { Name = "What differs" }).Locator("td"))
            .ToHaveTextAsync(["Research › Further follow-up", "12, 24", "36"]);
        await Expect(page.GetByRole(AriaRole.Article)).ToHaveCountAsync(2);
    }

    [Fact]
    public async Task Unfinished_work_survives_the_tab_and_keeps_its_meaning_under_another_unit()
    {
        page = await browsing.Open(faults);
        await Press("Start: Extrapolate survival");
        await Upload("Trial file", "months.csv", Served.Trial().Replace("time", "months", StringComparison.Ordinal));
        await Expect(page.GetByRole(AriaRole.Img, new() { Name = "Observed survival" })).ToBeVisibleAsync();
        await Step("Models");
        await Field("Time horizon").FillAsync("120");
        await Step("Economics");
        await Press("Add a running cost or utility");
        await Field("Cost").FillAsync("50");
        await Press("Add a drug");
        Assert.True(await WarnsOnLeaving());

        await Press("Save project");
        await Field("Include the data").CheckAsync();
        using var folder = new ScratchFolder();
        await (await page.RunAndWaitForDownloadAsync(() => Press("Download"))).SaveAsAsync(folder["mine.ripen"]);
        await Expect(page.GetByText("Saved as appraisal.ripen")).ToBeVisibleAsync();
        Assert.False(await WarnsOnLeaving());
        await page.CloseAsync();

        page = await browsing.Open(faults);
        await Field("Or open saved work").SetInputFilesAsync(folder["mine.ripen"]);
        await Expect(page.GetByRole(AriaRole.Img, new() { Name = "Observed survival" })).ToBeVisibleAsync();
        await Upload("Trial file", "days.csv", Served.Trial().Replace("time", "days", StringComparison.Ordinal));
        await Expect(page.GetByText("now in days, where they were in months")).ToBeVisibleAsync();
        await Step("Models");
        await Expect(Field("Time horizon")).ToHaveValueAsync("120 months");
        await Step("Economics");
        await Expect(Field("Cost")).ToHaveValueAsync("50");
        await Expect(Field("Cost: period")).ToHaveValueAsync("month");
        await Expect(Field("Dose interval")).ToBeEmptyAsync();
    }

    [Fact]
    public async Task Every_key_has_a_field()
    {
        // Between them, these hold an item of each kind of every list, and so bring out all of the fields.
        const string Items = """
            trial:
              file: colon.csv
              only: [a]
              where: {a: {above: 1}}
              progression: {where: {a: {above: 1}}}
              treatment: {where: {a: {above: 1}}}
            discount: {costs: 0}
            weights: {a: 1, b: 1}
            models: [drift, {family: spline, effect: step, priors: {a: 1}}]
            comparators: [{name: a}]
            background: {table: {male: a}, where: {a: b}}
            evidence:
              - {counts: [{start: 1}]}
              - {counts: a.csv, arm: a, where: {a: b}}
              - {population: [{start: 1}]}
              - {opinion: conditional-survival, pool: log, experts: [{name: a}, {file: a.csv}]}
            economics: {items: [{every: 1}, {while: {last: 1}}]}
            research: {lag: {awr: 1}, dropout-by-arm: {a: 1}}
            psa:
              where: {a: b}
              curves: {a: b}
              progression-curves: {a: b}
              evppi: [a]
              studies: [{binomial: a, normal: a, poisson: a, binary-trial: a, survival-trial: a, summaries: a}]
            reconstruct: {arms: [{name: a}]}
            report: {labels: {a: b}}
            scenarios: [{name: a}]
            """;
        const string Missing = """
            async text => {
              const [{ analysis, need, fromWritten }, { everyField }, { keyAt }, { catalogue }] =
                await Promise.all(['analysis', 'screen', 'keys', 'server'].map(name => import(`/assets/${name}.js`)));
              Object.assign(analysis, { text, settings: null });
              await need('settings');
              const shown = new Set();
              const look = command => {
                analysis.command = command;
                everyField().forEach(({ path }) => shown.add(keyAt(fromWritten(path.replace(/\.0\.\d+$/, '.p')))));
              };
              catalogue.commands.forEach(({ name }) => look(name));
              delete analysis.settings.reconstruct;
              look('reconstruct');
              const missing = (key, path) => key.children.length > 0
                ? key.children.flatMap(child => missing(child, `${path}.${child.name}`))
                : shown.has(key) ? [] : [path];
              return catalogue.keys.flatMap(key => missing(key, key.name));
            }
            """;
        page = await browsing.Open(faults);
        await Expect(Button("Run an example")).ToBeVisibleAsync();

        // The page sets the version itself. One menu gives an item's occasion, and one an expert's distribution.
        string[] byMenus = ["version", "economics.items.at"];
        string[] distributions = ["normal", "lognormal", "beta", "gamma", "inverse-gamma", "uniform", "t"];
        IEnumerable<string> expected = byMenus.Concat(distributions.Select(name => $"evidence.experts.{name}"));
        Assert.Empty((await page.EvaluateAsync<string[]>(Missing, Items)).Except(expected));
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
    public async Task A_saved_analysis_shows_progress_can_be_cancelled_and_survives_a_reload()
    {
        const string Slow = """
            trial: {file: data/trial.csv, unit: months}
            models: [{family: weibull, priors: {shape: {gamma: [2, 2]}}}]
            draws: 100000
            research: {method: mcmc}
            """;
        page = await browsing.Open(faults);
        await Upload("Or open saved work", "saved.yaml", Slow);
        await Upload("Trial file", "trial.csv", Served.Trial());
        await Expect(page.GetByRole(AriaRole.Img, new() { Name = "Observed survival" })).ToBeVisibleAsync();
        await Press("Run the analysis");
        await Expect(page.Locator("progress[value]")).ToBeVisibleAsync();
        await Press("Cancel");
        await Expect(Button("Run the analysis")).ToBeVisibleAsync();

        await Step("Models");
        await Field("Time horizon").FillAsync("99");
        page.Dialog += (_, warning) => warning.AcceptAsync();
        await page.ReloadAsync();
        await Step("Analysis file");
        ILocator editor = Field("Text of the analysis (YAML)");
        Assert.Matches(@"(?s)gamma: \[2, 2\].*horizon: 99", await editor.InputValueAsync());
        await editor.FillAsync("horizn: 77");
        await Press("Models");
        await Expect(page.Locator("#trouble")).ToContainTextAsync("line 1");
        await editor.FillAsync("horizon: 77");
        await Step("Models");
        await Expect(Field("Time horizon")).ToHaveValueAsync("77");
    }

    [Fact]
    public async Task Every_step_of_every_command_labels_its_controls_and_fits_a_phone()
    {
        const string Unlabelled = "() => [...document.querySelectorAll('input, select, textarea')]"
            + ".filter(each => !each.labels.length && !each.ariaLabel).map(each => each.id)";
        const string Fits = "() => document.documentElement.scrollWidth <= innerWidth";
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
                Assert.True(await page.EvaluateAsync<bool>(Fits), $"{command.Name}: {step} is too wide.");
            }
            await page.GetByRole(AriaRole.Link, new() { Name = "Ripen: start page" }).ClickAsync();
        }
    }

    private static string Values(string json) => JsonNode.Parse(json)!["tables"]!["value"]!.ToJsonString();

    private ILocator Button(string name) => page.GetByRole(AriaRole.Button, new() { Name = name, Exact = true });

    private ILocator Field(string label) =>
        page.GetByLabel(label, new() { Exact = true }).And(page.Locator("input, select, textarea"));

    private Task<bool> WarnsOnLeaving() =>
        page.EvaluateAsync<bool>("() => !dispatchEvent(new Event('beforeunload', { cancelable: true }))");

    private Task Press(string name) => Button(name).ClickAsync();

    private async Task Step(string title)
    {
        ILocator steps = page.GetByRole(AriaRole.Navigation, new() { Name = "Steps" });
        await steps.GetByRole(AriaRole.Button, new() { Name = title, Exact = true }).ClickAsync();
        await Expect(page.Locator("[aria-current=step]")).ToHaveTextAsync(title);
    }

    private Task Upload(string label, string name, string text)
    {
        var file = new FilePayload { Name = name, MimeType = "text/plain", Buffer = Encoding.UTF8.GetBytes(text) };
        return Field(label).SetInputFilesAsync(file);
    }

    private async Task<string> Download(string name)
    {
        IDownload download = await page.RunAndWaitForDownloadAsync(() => Press(name));
        return await File.ReadAllTextAsync(await download.PathAsync());
    }
}
