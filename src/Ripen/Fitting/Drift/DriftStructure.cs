using Ripen.Curves;
using Ripen.Evidence;
using Ripen.Numerics;
using Ripen.Numerics.Formulas;
using Ripen.Trials;

namespace Ripen.Fitting;

/// <summary>
/// The drift model of some arms. A point holds each arm's log hazard in each cell, in the trial's unit and at the
/// covariates' means, and then the covariates' coefficients. <see cref="DriftMixture"/> is its prior.
/// </summary>
internal sealed class DriftStructure : Structure
{
    public const string Family = "drift";

    /// <summary>Few of the past trials ran for longer than this, so they say little of old age.</summary>
    public const double MostCheckedYears = 10;

    // The work grows as the cube of the number of arms.
    private const int MostArms = 30;

    private readonly Trial trial;

    public DriftStructure(Model model, FitContext context, int[] arms) : base(arms)
    {
        RequireOnlyItsOwnKeys(model);
        if (arms.Length > MostArms)
        {
            throw new FitException($"Drift fits at most {MostArms} arms together, and there are {arms.Length}. "
                + "Check the column of arms, keep fewer, or give the model `effect: separate`.");
        }
        trial = context.Trial;
        Choices = model.Effect == Effect.Constant ? model.DriftPrior with { Persistence = 1 } : model.DriftPrior;
        Cells = DriftCells.Of(trial);
        Covariates = new(model.Covariates, trial);
        Counts = CellCounts.Join(Array.ConvertAll(arms, arm => Cells.Tally(trial.Arms[arm])));
        if (!(Statistics.Sum(Counts.Exposure) > 0))
            throw new FitException("No patient was at risk for any length of time, so nothing shows the hazard.");
        Prior = new(Choices, trial, Cells, Counts);

        KnownAge = Choices.Age ?? context.Options.Background?.Age ?? trial.Patients.Average(patient => patient.Age);
        if (context.Population is null or { Use: BackgroundUse.None })
            Ageing = Ageing.Of(KnownAge ?? Ageing.UsualAge, CheckedUntil, trial.Unit);
    }

    public DriftPrior Choices { get; }

    public DriftCells Cells { get; }

    public CovariateDesign Covariates { get; }

    /// <summary>The events and time at risk in each cell, arm after arm.</summary>
    public CellCounts Counts { get; }

    public DriftMixture Prior { get; }

    /// <summary>The time up to which either the trial itself or past trials support the curve.</summary>
    public double CheckedUntil =>
        Math.Max(trial.LastTime, Math.Min(Cells.CheckedUntil, MostCheckedYears * trial.Unit.PerYear()));

    /// <summary>The patients' age at time 0, where the user or the trial gives it.</summary>
    public double? KnownAge { get; }

    /// <summary>Null where a life table takes its place.</summary>
    public Ageing? Ageing { get; }

    public override int Dimension => Arms.Length * DriftCells.Count + Covariates.Count;

    public override string Definition
    {
        get
        {
            const int Digits = 6;
            string ends = string.Join("; ", Cells.Edges[1..].Select(edge => Words.Number(edge, Digits)));
            string last = OfCell(DriftCells.Count - 1).Name;
            string cells = $"h(t) = hazard1, hazard2, … up to the times {ends}, and {last} after that";
            if (Ageing is null)
                return cells;
            string from = Words.Number(Ageing.From, Digits);
            string rate = Words.Number(Ageing.Rate, Digits);
            string growth = Words.Number(Ageing.Growth, Digits);
            return $"{cells}; from t = {from}, old age adds {rate}·(exp({growth}·(t − {from})) − 1)";
        }
    }

    public override IReadOnlyList<ReportedParameter> Parameters(Expr[] point)
    {
        Expr[] coefficients = Coefficients(point);
        Expr atZero = Covariates.EffectAtZero(coefficients);
        List<ReportedParameter> all = [];
        foreach (int arm in Arms)
        {
            all.AddRange(LogHazards(point, arm).Select((logHazard, cell) =>
                new ReportedParameter(OfCell(cell), arm, logHazard + atZero, logHazard)));
        }
        int? onlyArm = Arms.Length == 1 ? Arms[0] : null;
        all.AddRange(Covariates.Columns.Select((column, i) => new ReportedParameter(
            new($"hazardRatio({column.Name})", Link.Log), onlyArm, coefficients[i] / column.Spread, coefficients[i])));
        return all;
    }

    public override Curve CurveOf(Expr[] point, int arm)
    {
        var baseline = new CellCurve(Cells, LogHazards(point, arm));
        return Aged(Covariates.Count == 0 ? baseline : Covariates.Average(Coefficients(point), baseline.Times));
    }

    public override Curve CurveOf(Expr[] point, int arm, Patient patient) => Aged(CurveOf(point, arm, [patient]));

    public override TrialLikelihood Likelihood(Expr[] point, MatchedPopulation? excessOver)
    {
        return TrialLikelihood.Join(Array.ConvertAll(Arms, OfArm));

        TrialLikelihood OfArm(int arm)
        {
            Hazard HazardOf(Patient[] patients, double[] times) => CurveOf(point, arm, patients).At(times);
            bool arePatientsAlike = Covariates.Count == 0;
            return TrialLikelihood.Of(trial.Arms[arm], HazardOf, arePatientsAlike, excessOver);
        }
    }

    /// <summary>The prior is not one of separate coordinates, so <see cref="DriftEstimator"/> adds it.</summary>
    public override Expr LogPrior(Expr coordinate) => 0;

    public override PriorSampler PriorSampler() => PriorSamplers.Mixture(Prior.Parts(Arms.Length, Covariates.Count));

    public override ModelFit Estimate(ModelFit fit, LogPosterior target, RandomSource random) =>
        new DriftEstimator(target).Fit(fit, random);

    // The prior identifies a cell that has no data.
    private static Parameter OfCell(int cell) =>
        new($"hazard{cell + 1}", Link.Log, UnidentifiedAboveSe: double.PositiveInfinity);

    private static void RequireOnlyItsOwnKeys(Model model)
    {
        string subject = $"The model \"{model.Name}\"";
        if (model.Cure != Cure.None)
        {
            throw new InputException($"{subject} has `cure`, but drift lets the hazard fall without one. "
                + "Remove the key, and give `trial.stage: early` and a life table, or use another family.");
        }
        static bool IsOfCovariate(string name) => name.StartsWith("hazardRatio(", StringComparison.Ordinal);
        if (model.Priors.Keys.FirstOrDefault(name => !IsOfCovariate(name)) is { } other)
        {
            throw new InputException($"{subject} has a prior on \"{other}\", but under drift `priors` is only for "
                + "covariates, as in hazardRatio(age). Change its own prior with the `drift` keys.");
        }
        if (model.KaplanMeierUntil is not null)
        {
            throw new InputException($"{subject} has `kaplan-meier-until`, but the prior of drift was learnt for time "
                + "since randomisation. Remove the key, or use another family.");
        }
        model.DriftPrior.Checked();
    }

    // The curves of some patients, each to be read at a time of its own.
    private Curve CurveOf(Expr[] point, int arm, Patient[] patients)
    {
        var baseline = new CellCurve(Cells, LogHazards(point, arm));
        return Covariates.Count == 0 ? baseline : baseline.Times(Covariates.Effects(Coefficients(point), patients));
    }

    private Curve Aged(Curve curve) => Ageing?.AddTo(curve) ?? curve;

    private Expr[] LogHazards(Expr[] point, int arm)
    {
        int first = Array.IndexOf(Arms, arm) * DriftCells.Count;
        return point[first..(first + DriftCells.Count)];
    }

    private Expr[] Coefficients(Expr[] point) => point[(Dimension - Covariates.Count)..];
}
