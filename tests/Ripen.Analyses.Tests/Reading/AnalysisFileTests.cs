using System.Text;
using Ripen.Analyses.Reading;

namespace Ripen.Analyses.Tests.Reading;

public class AnalysisFileTests
{
    [Theory]
    [InlineData("seed: 1\nhorizn: 240", "line 2", "Did you mean \"horizon\"")]
    [InlineData("models:\n  - weibull\n  - {family: gamma, efect: constant}", "line 3", "Did you mean \"effect\"")]
    [InlineData("research: {follow_up: 12}", "line 1", "Did you mean \"follow-up\"")]
    [InlineData("trial:\n  file: a.csv\nunit: months", "line 3", "trial.unit")]
    [InlineData("seed: 1\ndraws: 500\nseed: 2", "line 3", "also on line 1")]
    [InlineData("version: 3", "version", "reads version")]
    [InlineData("economics: {wtp: [20,000]}", "wtp[2]", "thousands")]
    [InlineData("economics: {wtp: 20,000}", "\"000\"", "no commas")]
    [InlineData("trial: {file:a.csv}", "line 1", "space after the colon")]
    [InlineData("trial:\n\tfile: a.csv", "line 2", "tabs")]
    [InlineData("seed: 1\ntrial: {file: \"C:\\data\\x.csv\"}", "line 2", "forward slashes")]
    [InlineData("seed: 1\n---\nseed: 2", "line 2", "second document")]
    [InlineData("models:\n  - weibull\n  -\n", "models[2]", "remove it")]
    [InlineData("models: &m [*m]", "models[1]", "anchor")]
    [InlineData("seed: 1\ntimes: [1, 2\ndraws: 500", "line 3", "bracket")]
    [InlineData("trial:\n    file: a.csv\n  unit: days", "line 3", "indentation")]
    [InlineData("time,event", "analysis.yaml", "must hold keys")]
    public void A_fault_is_named_with_its_place_and_remedy(string yaml, string place, string remedy) => Given.Refused(() => new Given(yaml), place, remedy);

    [Fact]
    public void An_empty_value_counts_as_absent_and_is_noted()
    {
        var given = new Given("seed: 3\ndraws:\nmodels: ~\n");
        Assert.Equal(10_000, given.Analysis.Draws());
        Assert.Contains("line 2: draws has no value", given.Notes);
    }

    [Theory]
    [InlineData("models: [weibull, {family: gamma, covariates: [a, b,], }]")]
    [InlineData("---\nmodels:\n- weibull # first\n- family: gamma\n  covariates:\n  - a\n  - !!str b\nseed: 1\n...\n")]
    [InlineData("models:\n    - 'weibull'\n    -\n        family: >-\n            gamma\n        covariates: [a,\n            b]\n")]
    [InlineData("{\"models\":[\"weibull\",{\"family\":\"gamma\",\"covariates\":[\"a\",\"b\"]}]}")]
    public void Every_style_of_YAML_gives_the_same_settings(string yaml)
    {
        IReadOnlyList<Setting> models = new Given(yaml)["models"].Items;
        Assert.Equal(["weibull", "gamma", "a", "b"], [models[0].Text(), models[1]["family"].Text(), .. models[1]["covariates"].Items.Select(item => item.Text())]);
    }

    [Fact]
    public void Aliases_and_merge_keys_are_expanded()
    {
        Setting design = new Given("design:\n  control: &c {shape: 1, scale: 2}\n  treatment: {scale: 3, <<: *c}\n  priors: *c")["design"];
        Assert.Equal((1, 3, 2), (design["treatment"]["shape"].Number(), design["treatment"]["scale"].Number(), design["priors"]["scale"].Number()));
    }

    [Fact]
    public void Nesting_aliases_size_and_draws_have_limits()
    {
        string aliases = "a0: &a0 [1]\n" + string.Concat(Enumerable.Range(1, 12).Select(i => $"a{i}: &a{i} [{string.Join(", ", Enumerable.Repeat($"*a{i - 1}", 9))}]\n"));
        Given.Refused(() => new Given(aliases), "limit", "aliases");
        Given.Refused(() => new Given("times: " + new string('[', 5000) + new string(']', 5000)), "limit", "nesting");
        Given.Refused(() => new Given("#" + new string(' ', Limits.AnalysisBytes)), "limit");
        Given.Refused(() => new Given("draws: 1e8").Analysis.Draws(), "10,000,000");
    }

    [Fact]
    public void A_file_saved_by_Notepad_as_Unicode_is_read()
    {
        var files = InputFiles.Of(new Dictionary<string, byte[]> { ["a.YML"] = [0xFF, 0xFE, .. Encoding.Unicode.GetBytes("trial:\r\n  control: Témoin\r\n")] });
        Assert.Equal("Témoin", AnalysisFile.Open("a.YML", files).Settings["trial"]["control"].Text());
    }
}
