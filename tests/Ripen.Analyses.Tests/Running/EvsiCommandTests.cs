using System.Globalization;
using Ripen.Analyses.Reading;
using Ripen.Analyses.Reports;
using Ripen.Numerics;
using Ripen.Trials;
using Ripen.Value;

namespace Ripen.Analyses.Tests.Running;

/// <summary>The keys of <c>research</c>, and an audit of the verdict from the printed tables alone.</summary>
public class EvsiCommandTests
{
    private const string Colon = """
        version: 1
        trial: {file: colon.csv, unit: months, control: Obs, cut: 24, progression: {time: pfs_time, event: pfs_event}}

        """;

    private const string Fitted = Colon + """
        horizon: 20 years
        models: [exponential]
        draws: 1000
        discount: {costs: 0.06, effects: 0.02}

        """;

    [Fact]
    public void Every_key_of_research_reaches_the_library_in_the_trials_unit()
    {
        Research research = Read(Fitted + """
            research:
              method: nested
              dropout: 0.12/year
              dropout-by-arm: {new: 0.03}
              recruit: {patients: 90, over: 2 years, into: new-trial}
              population: {incidence: 600/year, prevalence: 70, horizon: 8 years}
              cost: {fixed: 5, running: 24/year, patient: 3}
              lag: 1 year
              most-draws: 7000
            """);
        Population population = research.Population!;
        Assert.Equal((EvsiMethod.Nested, true, new Recruitment(90, 24), 7000), (research.Method, research.NewTrial, research.Recruitment, research.MostDraws));
        double[] found =
        [
            research.DropoutIn("Obs").Mean, research.DropoutIn("new").Mean, population.Incidence, population.Prevalence,
            population.Horizon, population.Discount, research.Cost.Fixed, research.Cost.Running, research.Cost.Patient, research.Lag,
        ];
        Assert.Equal([0.01, 0.03, 50, 70, 96, 0.02, 5, 2, 3, 12], found.Select(value => Math.Round(value, 9)));
    }

    [Fact]
    public void Without_a_population_the_verdict_is_for_a_thousand_patients_a_year_and_a_cost_is_refused()
    {
        Research research = Read(Fitted);
        Assert.Equal((1000 / 12.0, 120, 0.02, 16_000), (research.Population!.Incidence, research.Population.Horizon, research.Population.Discount, research.MostDraws));
        Assert.Contains("research.population", Assert.Throws<InputException>(() => Read(Fitted + "research: {cost: {patient: 1}}")).Message);
    }

    [Theory]
    [InlineData(6000, 0, "awr", "approve Lev+5FU with research")]
    [InlineData(17_000, 0, "oir", "only in research")]
    [InlineData(6000, 1e8, "adopt", "adopt Lev+5FU now")]
    [InlineData(17_000, 1e8, "reject", "reject Lev+5FU")]
    public void An_auditor_can_rebuild_the_verdict_from_the_tables(double price, double fixedCost, string policy, string words)
    {
        Report report = Examples.Run("evsi", Fitted + string.Create(CultureInfo.InvariantCulture, $$"""
            economics:
              wtp: 20000
              utility: {alive: {beta: [30, 10]} }
              costs: {Lev+5FU: {start: {{price}} } }
            research:
              follow-up: [12, 30]
              recruit: {patients: 100, over: 20}
              population: {incidence: 10, prevalence: 40, horizon: 120}
              cost: {fixed: {{fixedCost}}, running: 50, patient: 20}
              lag: 3
            """));
        double[] today = [.. report.Rows("decision").Select(row => (double)row["netBenefit"]!)];
        (double Value, double Error)[] evsi = report.Values("evsi");
        foreach (Dictionary<string, object?> row in report.Rows("enbs"))
        {
            double followUp = (double)row["followUp"]!;
            double loss = today.Max() - today[(string?)row["policy"] == "awr" ? 1 : 0];
            double research = fixedCost + 50 * followUp + 20 * Math.Min(100, 5 * followUp);
            double enbs = evsi[followUp == 12 ? 0 : 1].Value * Arriving(followUp + 3, 120) - loss * (40 + Arriving(0, followUp + 3)) - research;
            Assert.Equal(enbs, (double)row["enbs"]!, 1e-9 * Math.Abs(enbs));
        }

        Dictionary<string, object?> best = report.Rows("policies").Single(row => row["verdict"] is not null);
        Assert.Equal(policy, best["policy"]);
        Assert.Contains(words, report.Verdict);
        Assert.All(report.Rows("enbs"), row => Assert.True((double)row["enbs"]! <= (double)best["enbs"]!));
        double evpi = report.Values("evpi")[0].Value * (40 + Arriving(0, 120));
        Assert.Equal(evpi, (double)report.Rows("populationValue")[0]["value"]!, 1e-9 * evpi);

        static double Arriving(double from, double until) => 120 * (Math.Pow(1.02, -from / 12) - Math.Pow(1.02, -until / 12)) / Math.Log(1.02);
    }

    [Fact]
    public void Progression_curves_let_follow_up_inform_an_outside_model_that_rests_on_them()
    {
        // Net benefit is mean progression-free time, of which the curves of overall survival know nothing.
        var random = new RandomSource(1);
        double[][] rates = [.. Enumerable.Range(0, 4).Select(k => Enumerable.Range(0, 1000).Select(_ => (k < 2 ? 0.01 : 0.02) * Math.Exp(0.15 * random.Normal())).ToArray())];
        string Curves(int k) => "0,100,200\n" + string.Concat(rates[k].Select(rate => FormattableString.Invariant($"1,{Math.Exp(-100 * rate)},{Math.Exp(-200 * rate)}\n")));
        (string, string)[] files =
        [
            ("benefit.csv", "Obs,Lev+5FU\n" + string.Concat(rates[2].Zip(rates[3], (a, b) => FormattableString.Invariant($"{1 / a},{1 / b}\n")))),
            .. Enumerable.Range(0, 4).Select(k => ($"{k}.csv", Curves(k))),
        ];
        const string Own = Colon + """
            research: {follow-up: [24]}
            psa:
              net-benefit: benefit.csv
              curves: {Obs: 0.csv, Lev+5FU: 1.csv}

            """;
        Report both = Examples.Run("evsi", Own + "  progression-curves: {Obs: 2.csv, Lev+5FU: 3.csv}", files);
        double evpi = both.Values("evpi")[0].Value;
        Assert.InRange(both.Values("evsi")[0].Value, 0.6 * evpi, evpi);
        Assert.InRange(Examples.Run("evsi", Own, files).Values("evsi")[0].Value, 0, 0.15 * evpi);
    }

    private static Research Read(string yaml)
    {
        Trial trial = Trial.Of([new(1, true, "Obs"), new(2, false, "Obs"), new(1, true, "new")], TimeUnit.Months, "Obs");
        Setting settings = AnalysisFile.Parse(yaml, "analysis.yaml", InputFiles.Of(new Dictionary<string, byte[]>())).Settings;
        return FollowUpReader.Research(settings, trial, new("evsi", ""));
    }
}
