using Ripen.Numerics;
using Ripen.Trials;

namespace Ripen.Fitting;

/// <summary>One arm's early cut and later cut, against which models are scored.</summary>
internal sealed class ArmBacktest
{
    // The log score averages over fewer draws where patients are very many.
    private const long MostDensities = 50_000_000;
    private const int FewestDraws = 500;

    private const int FewestTellingDeaths = 10;

    // A curve with a larger cumulative hazard has nobody left alive.
    private const double LargestCumulativeHazard = 1e12;

    private readonly int armIndex;
    private readonly Arm early;
    private readonly Arm later;
    private readonly KaplanMeier observed;
    private readonly double end;

    // The follow-up that lies beyond the whole of the early cut, and so is new whoever the patients are. Each patient's
    // weight is the scaled one.
    private readonly Patient[] unseen;

    public ArmBacktest(int armIndex, Arm early, Arm later, double horizon)
    {
        this.armIndex = armIndex;
        this.early = early;
        this.later = later;
        observed = KaplanMeier.Of(later);
        end = Math.Min(horizon, later.LastTime);
        Patient Beyond(Patient patient, double weight) =>
            Trial.Censor(patient, end) with { Entry = Math.Max(patient.Entry, early.LastTime), Weight = weight };
        IEnumerable<Patient> beyond = later.Patients.Zip(later.Weights, Beyond);
        unseen = [.. beyond.Where(each => each.Time > each.Entry && each.Weight > 0)];
    }

    /// <summary>Whether the comparison goes beyond the early cut.</summary>
    public bool ReachesFurther => end > early.LastTime;

    /// <summary>A score for each of the named sets of draws that covers this arm.</summary>
    public IEnumerable<BacktestScore> Score(string[] names, CurveDraws?[] draws, Execution execution)
    {
        var predicted = new Estimate?[draws.Length];
        var logs = new double[draws.Length][];
        execution.For("Scoring models", draws.Length, i =>
        {
            if (draws[i]?.Blocks.FirstOrDefault(each => each.Arms.Contains(armIndex)) is not { } block)
                return;
            predicted[i] = RestrictedMean(block);
            logs[i] = WeightedLogPredictive(block);
        });

        double[] best = logs.OfType<double[]>().MaxBy(static each => Statistics.Sum(each))!;
        for (int i = 0; i < names.Length; i++)
        {
            if (predicted[i] is { } estimate)
                yield return new(names[i], early.Name, end, estimate, observed, logs[i], best);
        }
    }

    public IEnumerable<Note> Notes(TimeUnit unit)
    {
        int deaths = unseen.Count(patient => patient.Event);
        if (deaths < FewestTellingDeaths)
        {
            yield return Note.Warning($"In {early.Name} the later cut has {Words.Count(deaths, "death")} between "
                + $"{Words.Number(Math.Min(early.LastTime, end))} and {unit.Describe(end)}, "
                + "so the back-test can hardly tell the models apart.");
        }
        if (later.Patients.Count != early.Patients.Count)
        {
            yield return Note.Warning($"{early.Name} has {Words.Count(early.Patients.Count, "patient")} in the early "
                + $"cut and {Words.Number(later.Patients.Count)} in the later, "
                + "so part of each error may come from the patients and not from the model.");
        }
    }

    private Estimate RestrictedMean(DrawBlock block)
    {
        AreaRule rule = AreaRule.UpTo(end, block);
        CurveReader reader = block.Readers(rule.Times)();
        int place = Array.IndexOf(block.Arms, armIndex);
        var means = new double[block.Count];
        var survival = new double[rule.Times.Length];
        for (int draw = 0; draw < block.Count; draw++)
        {
            reader.Read(draw);
            reader.Survival(place, survival);
            means[draw] = Simd.Dot(rule.Weights, survival);
        }
        return new(double.NaN, means, Replicates.StandardError(means));
    }

    // For each unseen patient, weight × log(the mean over the draws of h(t)^event·exp(H(entry) − H(t))).
    private double[] WeightedLogPredictive(DrawBlock block)
    {
        if (unseen.Length == 0)
            return [];

        double[] times = Sorting.Distinct([.. unseen.Select(each => each.Entry), .. unseen.Select(each => each.Time)]);
        int[] entries = Array.ConvertAll(unseen, patient => Sorting.CountBelow(times, patient.Entry));
        int[] exits = Array.ConvertAll(unseen, patient => Sorting.CountBelow(times, patient.Time));
        int draws = (int)Math.Min(block.Count, Math.Max(FewestDraws, MostDensities / unseen.Length));
        int place = Array.IndexOf(block.Arms, armIndex);
        var logs = new double[Simd.Padded(unseen.Length)];
        var sums = new double[logs.Length];
        CurveReader reader = block.Readers(times, hazards: true)();
        for (int draw = 0; draw < draws; draw++)
        {
            reader.Read((int)((long)draw * block.Count / draws));
            ReadOnlySpan<double> cumulative = reader.Cumulative(place);
            ReadOnlySpan<double> logHazard = reader.LogHazard(place);
            for (int i = 0; i < unseen.Length; i++)
            {
                double logSurvival = cumulative[entries[i]] - cumulative[exits[i]];
                double logDensity = logSurvival + (unseen[i].Event ? logHazard[exits[i]] : 0);
                logs[i] = cumulative[exits[i]] < LargestCumulativeHazard ? logDensity : double.NegativeInfinity;
            }
            Span<Lanes> totals = Simd.AsLanes(sums);
            Span<Lanes> terms = Simd.AsLanes(logs);
            for (int i = 0; i < totals.Length; i++)
                totals[i] += Simd.Exp(terms[i]);
        }
        return [.. unseen.Select((patient, i) => patient.Weight * Math.Log(sums[i] / draws))];
    }
}
