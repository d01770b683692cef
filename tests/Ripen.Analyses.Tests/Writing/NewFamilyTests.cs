using System.Text;
using Ripen.Analyses.Reading;
using Ripen.Analyses.Reports;
using Ripen.Analyses.Running.Spreadsheets;
using Ripen.Curves;
using Ripen.Economics;
using Ripen.Evidence;
using Ripen.Fitting;
using Ripen.Numerics;
using Ripen.Numerics.Formulas;
using Ripen.Trials;
using Ripen.Value;

namespace Ripen.Analyses.Tests.Writing;

/// <summary>A family that the library has never seen needs nothing but its own class.</summary>
public sealed class NewFamilyTests
{
    private static readonly Trial TwoArms = Simulate();

    [Fact]
    public void It_has_its_closed_form_maximum_under_its_own_names()
    {
        ModelFit fit = Extrapolation.Fit(TwoArms, [Model.Of(new Rayleigh())], options: new() { Draws = 100 }).Fits[0];
        double squares = TwoArms.Control.Patients.Sum(patient => patient.Time * patient.Time);
        Assert.Equal(("rayleigh", "slope"), (fit.Model.Name, fit.Parameters.Single().Name));
        Assert.Equal(2 * TwoArms.Control.Events / squares, fit.Parameters[0].Estimate.Value, 1e-8);
    }

    [Theory]
    [InlineData(InferenceMethod.MaximumLikelihood)]
    [InlineData(InferenceMethod.Bayes)]
    public void It_takes_effects_cure_and_evidence_and_gives_a_value_of_information(InferenceMethod inference)
    {
        Model model = Model.Of(new Rayleigh()) with { Effect = Effect.Constant, Cure = Cure.Mixture, Covariates = ["age"] };
        var registry = new SurvivorCounts(new SurvivorCount(0, 10, 100, 20));
        var fits = Extrapolation.Fit(TwoArms, [model], [registry], new() { Draws = 1000, Inference = inference });
        Assert.InRange(fits.Fits[0].Parameters.Single(parameter => parameter.Name == "cure").Estimate.Mean, 0.12, 0.28);

        FollowUpValue value = FollowUp.Value(fits.Average(), NetBenefit.LifeTime(20), [2]);
        Assert.InRange(value.Evsi[0].Value.Value, 0, value.Evpi.Value);
        Assert.True(value.Evpi.Value > 0);
    }

    [Fact]
    public void Every_listed_family_has_a_key_and_a_label()
    {
        string kinds = Keys.Root.Children.Single(key => key.Name == "models").Children.Single(key => key.Name == "family").Kind;
        Display show = new Report("fit", "").Show;
        Assert.All(Family.All, family => Assert.Contains(family.Name, kinds.Split('/')));
        Assert.All(Family.All, family => Assert.Equal(family.Label, show.Model(family.Name)));
    }

    [Fact]
    public void LibreOffice_agrees_with_the_formula_that_follows_from_any_family()
    {
        OutsideTool.Find("soffice");
        Encoding.RegisterProvider(CodePagesEncodingProvider.Instance);
        const double Time = 1.7;
        const double Ratio = 0.6;
        var sheet = new SheetDraft();
        List<double> expected = [];
        foreach (Family family in Family.All.Append(new Rayleigh()))
        {
            Expr[] working = [.. family.Start(-1).Select((value, i) => (Expr)(value + 0.2 - 0.3 * i))];
            string Cell(string name)
            {
                int place = Array.FindIndex(family.Parameters, parameter => parameter.Name == name);
                return Words.Exact(family.Parameters[place].Natural(working[place]).Values![0]);
            }

            string formula = family is Rayleigh
                ? FamilyFormulas.Of(family, Cell, sheet, "")(Words.Exact(Time), Words.Exact(Ratio))
                : FormulaText.Of(family, Cell, Words.Exact(Time), Words.Exact(Ratio));
            sheet.Add(family.Label, new FormulaCell(formula, 0));
            expected.Add(family.At(Time, family.Shifted(working, Math.Log(Ratio))).Cumulative.Values![0]);
        }

        List<object?[]> rows = LiveWorkbookTests.Recalculated([sheet.Finish("families", "Cumulative hazards")])[0];
        double[] found = [.. rows.SelectMany(row => row).OfType<double>()];
        Assert.Equal(expected, found, (a, b) => Math.Abs(a - b) < 1e-9);
    }

    // A fifth are cured, and the arms are alike.
    private static Trial Simulate()
    {
        var random = new RandomSource(2);
        Patient Draw(int i)
        {
            double time = random.Uniform() < 0.2 ? double.PositiveInfinity : 2 * Math.Sqrt(random.Exponential());
            return new(Math.Min(time, 2), time < 2, i % 2 == 0 ? "control" : "new") { Age = 50 + i % 7 };
        }
        return Trial.Of(Enumerable.Range(0, 200).Select(Draw), TimeUnit.Years);
    }

    private sealed class Rayleigh() : Family("rayleigh", "Rayleigh", new Parameter("slope", Link.Log))
    {
        public override string Definition => "S(t) = exp(−slope·t²/2)";

        public override Parameter Effect => HazardRatio;

        protected override int Location => 0;

        public override Hazard At(Expr time, Expr[] working) =>
            new(working[0] + Expr.Log(time), Expr.Exp(working[0]) * time * time / 2);

        public override double[] Start(double logRate) => [2 * logRate];

        public override Expr[] Stretched(Expr[] working, double logFactor) => Shifted(working, -2 * logFactor);
    }
}
