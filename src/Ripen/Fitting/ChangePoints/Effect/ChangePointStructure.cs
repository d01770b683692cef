using Ripen.Curves;
using Ripen.Inference;
using Ripen.Numerics;
using Ripen.Numerics.Formulas;
using Ripen.Trials;

namespace Ripen.Fitting.ChangePoints;

/// <summary>A Weibull or exponential model whose treatment effect changes once (Cooney 2024, chapter 5). A point follows its <see cref="SegmentLayout"/>.</summary>
internal sealed class ChangePointStructure : IrregularStructure
{
    // The fewest times of death that can be said to inform a segment.
    private const int FewestTimes = 5;

    private readonly Model model;
    private readonly CovariateDesign covariates;
    private readonly SegmentLayout layout;
    private readonly ChangePointPrior prior;

    public ChangePointStructure(Model model, Trial trial, int[] arms) : base(trial, arms)
    {
        if (model.Family is not ("weibull" or "exponential") || model.Cure != Cure.None)
            throw new InputException($"The model \"{model.Name}\" has `effect: {Words.Key(model.Effect)}`, which needs the family weibull or exponential, without `cure`.");
        if (arms.Length == 1 && (model.Effect != Effect.Step || model.Baseline == Baseline.Constant))
        {
            throw new InputException($"The model \"{model.Name}\" changes a treatment effect, but the trial has one arm. "
                + "For a change in that arm's hazard, use `effect: step` with `baseline: changes`, or the family piecewise.");
        }
        (this.model, covariates) = (model, new(model.Covariates, trial));
        layout = new(model.Effect, model.Family == "weibull", model.Baseline == Baseline.Changes, arms.Length, covariates.Count);
        (double low, double high) = model.Priors.GetValueOrDefault("changePoint")?.Support ?? (0, double.PositiveInfinity);
        prior = new(Math.Max(low, Require.NotNegative(model.ChangeAfter ?? 0, "`change-after`")), Math.Min(high, trial.LastTime));
        if (!(prior.Earliest < prior.Latest))
        {
            throw new InputException($"The model \"{model.Name}\" allows a change only after {trial.Unit.Describe(prior.Earliest)}, "
                + $"but it must come before {trial.Unit.Describe(prior.Latest)}. Lower `change-after`, or widen the prior on changePoint.");
        }
    }

    public override int Dimension => layout.Dimension;

    public override string Definition => (layout.Shape(0) < 0 ? "h(t) = rate" : "h(t) = rate·shape·t^(shape − 1)") + model.Effect switch
    {
        Effect.Step => ", times hazardRatioBefore in a treated arm up to changePoint and hazardRatioAfter beyond it",
        Effect.Delay => ", times hazardRatioAfter in a treated arm beyond changePoint",
        Effect.Loss => ", times hazardRatioBefore in a treated arm up to changePoint",
        Effect.Converging => ", times 1 − (1 − hazardRatioBefore)·exp(−fadingRate·max(0, t − changePoint)) in a treated arm",
        _ => ", with a treated arm's own Before values up to changePoint",
    } + (model.Effect != Effect.Rejoin && layout.Baselines > 1 ? "; the baseline takes its Before and After values on either side" : "");

    protected override bool PatientsAreAlike => covariates.Count == 0;

    public override IReadOnlyList<ReportedParameter> Parameters(Expr[] point)
    {
        List<ReportedParameter> all = [];
        void Add(string name, int? arm, int place, Expr? working = null, double loose = 2.5)
        {
            if (place >= 0)
                all.Add(new(new(name, Link.Log, loose), arm, working ?? point[place], point[place]));
        }

        // A scale and its shape lie on a ridge, so each is loose even where the hazard is well known.
        const double Never = double.PositiveInfinity;
        all.Add(new(new("changePoint", Link.Identity, Never), null, point[^1], point[^1]));
        for (int baseline = 0; baseline < layout.Baselines; baseline++)
        {
            bool rejoins = model.Effect == Effect.Rejoin;
            string when = rejoins ? (baseline == 0 ? "" : "Before") : layout.Baselines == 1 ? "" : baseline == 0 ? "Before" : "After";
            int? arm = rejoins && baseline > 0 ? baseline : null;
            Add("shape" + when, arm, layout.Shape(baseline), loose: Never);
            Add("rate" + when, arm, layout.Scale(baseline), point[layout.Scale(baseline)] + covariates.EffectAtZero(Coefficients(point)), Never);
        }
        for (int arm = 1; arm < Arms.Length; arm++)
        {
            Add("hazardRatioBefore", arm, layout.Ratio(arm, 0));
            Add("hazardRatioAfter", arm, layout.Fading < 0 ? layout.Ratio(arm, 1) : -1);
            if (model.Effect == Effect.Rejoin && layout.Shape(0) < 0)
                Add("hazardRatioBefore", arm, layout.Scale(arm), point[layout.Scale(arm)] - point[layout.Scale(0)]);
        }
        Add("fadingRate", null, layout.Fading, loose: 4);
        for (int i = 0; i < covariates.Count; i++)
            Add($"hazardRatio({covariates.Columns[i].Name})", null, layout.FirstCovariate + i, point[layout.FirstCovariate + i] / covariates.Columns[i].Spread);
        return all;
    }

    public override Curve CurveOf(Expr[] point, int arm) => covariates.Average(Coefficients(point), effect => CurveAt(point, arm, effect));

    // Such a structure covers every arm, so its coordinates are numbered from 0.
    public override Expr LogPrior(Expr coordinate) =>
        coordinate.Parameter == layout.ChangePoint ? prior.LogDensity(coordinate) : -0.5 / (SegmentLayout.PriorSd * SegmentLayout.PriorSd) * coordinate * coordinate;

    /// <summary>The density of the patients and the default prior, with the rest of the model's and its evidence alone, if there are any.</summary>
    public ChangePointDensity Density(ILogDensity? rest = null, ILogDensity? evidence = null) => new(layout, Array.ConvertAll(Arms, arm =>
    {
        IReadOnlyList<Patient> patients = Trial.Arms[arm].Patients;
        CovariateDesign.Column[] columns = covariates.Columns;
        return new SortedArm(patients, Matrix.Of(patients.Count, columns.Length, (row, i) => (columns[i].Read(patients[row]) - columns[i].Mean) / columns[i].Spread));
    }), prior, rest, evidence);

    public ChangePointSample Sample(ChangePointDensity density, int draws, int effort, RandomSource random, Execution execution)
    {
        List<Note> notes = [];
        double earliest = EndOfTiedStart();
        if (model.ChangeAfter is null && earliest > prior.Earliest && earliest < prior.Latest && Spikes(earliest, execution))
        {
            density = density.After(earliest);
            notes.Add(Note.Assumption($"{model.Name}: the first deaths have tied times, which a very short first segment would fit with a spike, "
                + $"so the change-point is kept after {Trial.Unit.Describe(earliest)}. `change-after` sets another limit."));
        }
        Chains chains = ChangePointChain.Sample(density, draws, effort, random, execution);
        bool defaultPrior = !model.Priors.ContainsKey("changePoint");
        var summary = new ChangePointSummary(null, [new(1, 1, 0, double.NaN, double.NaN)], 1, chains.Draws, layout.ChangePoint, 1) { Prior = defaultPrior ? density.Prior : null };
        return new(chains, [summary], [.. notes, .. Doubts(summary, Sorting.Sorted(chains.Draws.Column(layout.ChangePoint)), Sorting.Distinct(density.AllDeaths()))]);
    }

    protected override Curve CurveOf(Expr[] point, int arm, Patient[] patients) =>
        CurveAt(point, arm, PatientsAreAlike ? 0 : covariates.Effects(Coefficients(point), patients));

    private IEnumerable<Note> Doubts(ChangePointSummary summary, double[] changes, double[] deathTimes)
    {
        double low = Statistics.Quantile(changes, 0.05), high = Statistics.Quantile(changes, 0.95);
        if (summary.Prior?.ProbabilityBetween(low, high) > 0.6)
        {
            yield return Note.Warning($"{model.Name}: the data hardly inform the change-point. Its 90% interval, {Words.Number(low)} to {Trial.Unit.Describe(high)}, "
                + "is nearly as wide as the prior's, so the prior decides when the effect changes. Compare a model without a change.");
        }
        double supported = deathTimes.Length < 2 * FewestTimes ? 0 : summary.ExpectedBetween(deathTimes[FewestTimes - 1], deathTimes[^FewestTimes]);
        if (supported < 0.75)
        {
            yield return Note.Warning($"{model.Name}: the data hardly inform one side of the change-point, which with probability {Words.Percent(1 - supported)} has "
                + $"fewer than {FewestTimes} times of death. There may be no change, or tied times may be drawing it (see `change-after`); that side rests on the prior.");
        }
    }

    // A first segment that holds little but one tied time can fit it with a spike, whose likelihood only the prior bounds.
    // This pilot looks for one; its fixed seed keeps the choice of prior free of the user's.
    private bool Spikes(double before, Execution execution)
    {
        const double SteepShape = 10, TellingShare = 0.02;
        Matrix draws = ChangePointChain.Sample(Density(), 1000, 1, new(0), execution).Draws;
        int spikes = Enumerable.Range(0, draws.Rows).Count(row =>
            draws[row, layout.ChangePoint] < before && Array.Exists(Arms, arm => draws[row, layout.Shape(layout.Baseline(arm, 0))] > Math.Log(SteepShape)));
        return spikes > TellingShare * draws.Rows;
    }

    // The fifth time of death, if a first segment could spike on ties up to it; otherwise 0.
    private double EndOfTiedStart()
    {
        double earliest = 0;
        IEnumerable<IReadOnlyList<Patient>> firstSegments = model.Effect == Effect.Rejoin ? Trial.Arms.Skip(1).Select(arm => arm.Patients) : [Trial.Patients];
        foreach (IReadOnlyList<Patient> patients in layout.CanSpike ? firstSegments : [])
        {
            var risk = new RiskSet(patients);
            double[] times = Sorting.Distinct(risk.Deaths);
            int kept = Math.Min(FewestTimes, times.Length / 2);
            if (kept > 0 && risk.DeathsBy(times[kept - 1]) > kept)
                earliest = Math.Max(earliest, times[kept - 1]);
        }
        return earliest;
    }

    private Expr[] Coefficients(Expr[] point) => point[layout.FirstCovariate..layout.FirstScale];

    private ChangePointCurve CurveAt(Expr[] point, int arm, Expr effect)
    {
        Expr Value(int place) => place < 0 ? 0 : point[place];
        WeibullSegment Segment(int segment, Expr logRatio)
        {
            int baseline = layout.Baseline(arm, segment);
            return new(point[layout.Scale(baseline)] + logRatio + effect, Value(layout.Shape(baseline)));
        }
        Expr before = Value(layout.Ratio(arm, 0));
        return arm > 0 && layout.Fading >= 0
            ? new(Segment(0, before), Segment(1, 0), point[^1], new(before, point[layout.Fading]))
            : new(Segment(0, before), Segment(1, Value(layout.Ratio(arm, 1))), point[^1]);
    }
}
