using Ripen.Numerics;
using Ripen.Trials;

namespace Ripen.Fitting;

/// <summary>How well models that were fitted to an early cut of a trial predict a later one.</summary>
public sealed class Backtest
{
    // The log score averages over fewer draws where patients are very many.
    private const long MostDensities = 50_000_000;

    private Backtest(IReadOnlyList<BacktestScore> scores, IReadOnlyList<Note> notes) => (Scores, Notes) = (scores, notes);

    /// <summary>For each arm, a score for every model that could be fitted, and then for their average.</summary>
    public IReadOnlyList<BacktestScore> Scores { get; }

    /// <summary>What limits the comparison.</summary>
    public IReadOnlyList<Note> Notes { get; }

    /// <summary>Scores each model and the average against the later cut.</summary>
    /// <param name="fits">Models fitted to the early cut.</param>
    /// <param name="later">The later cut, with the same arms and unit. Its patients need not be matched with the early cut's.</param>
    /// <param name="horizon">Where the comparison ends, unless an arm's follow-up ends sooner.</param>
    /// <param name="execution">Threads, progress and cancellation.</param>
    public static Backtest Of(Extrapolation fits, Trial later, double horizon = double.PositiveInfinity, Execution? execution = null)
    {
        Trial early = fits.Trial;
        Require.Positive(Math.Min(horizon, double.MaxValue), "The horizon");
        if (later.Unit != early.Unit)
            throw new InputException($"The later cut is in {Words.Key(later.Unit)}, but the early one is in {Words.Key(early.Unit)}. Give both in one unit.");
        Arm[] arms = [.. early.Arms.Select(arm => Counterpart(arm, early, later))];
        if (!arms.Where((arm, i) => Math.Min(horizon, arm.LastTime) > early.Arms[i].LastTime).Any())
        {
            throw new InputException($"The early cut reaches {early.Unit.Describe(early.LastTime)} and the comparison only "
                + $"{early.Unit.Describe(Math.Min(horizon, later.LastTime))}, so there is nothing to predict. Use an earlier `cut`, a later file or a longer `horizon`.");
        }
        List<string> names = [.. fits.Models.Select(model => model.Name), Extrapolation.AverageName];
        CurveDraws?[] draws = [.. names.Select(name => name == Extrapolation.AverageName ? fits.Average() : fits.Draw(name, fits.Context.Options.Draws))];
        List<BacktestScore> scores = [];
        List<Note> notes = [];
        for (int arm = 0; arm < arms.Length; arm++)
        {
            var test = new ArmTest(arm, early.Arms[arm], arms[arm], horizon);
            scores.AddRange(test.Score(names, draws, execution ?? Execution.Default));
            notes.AddRange(test.Notes(early.Unit));
        }
        return new(scores, notes);
    }

    /// <summary>The later cut's arm of the same name; where each cut has one arm, the names need not agree.</summary>
    internal static Arm Counterpart(Arm arm, Trial early, Trial later) =>
        early.Arms.Count == 1 && later.Arms.Count == 1 ? later.Control
        : later.Arms.FirstOrDefault(other => other.Name == arm.Name)
            ?? later.Arms.FirstOrDefault(other => other.Name.Equals(arm.Name, StringComparison.OrdinalIgnoreCase))
            ?? throw new InputException($"The later cut has no arm named \"{arm.Name}\". Its arms are {Words.List(later.Arms.Select(other => $"\"{other.Name}\""))}.");

    private sealed class ArmTest
    {
        private readonly int index;
        private readonly Arm early;
        private readonly Arm later;
        private readonly KaplanMeier curve;
        private readonly double end;

        // The follow-up that lies beyond the whole of the early cut, and so is new whoever the patients are.
        private readonly Patient[] unseen;

        public ArmTest(int index, Arm early, Arm later, double horizon)
        {
            (this.index, this.early, this.later, curve, end) = (index, early, later, KaplanMeier.Of(later), Math.Min(horizon, later.LastTime));
            unseen = [.. later.Patients.Select(patient => Trial.Censor(patient, end) with { Entry = Math.Max(patient.Entry, early.LastTime) })
                .Where(patient => patient.Time > patient.Entry)];
        }

        public IEnumerable<BacktestScore> Score(List<string> names, CurveDraws?[] draws, Execution execution)
        {
            DrawBlock?[] blocks = Array.ConvertAll(draws, each => each?.Blocks.FirstOrDefault(block => block.Arms.Contains(index)));
            var predicted = new Estimate[blocks.Length];
            var logs = new double[blocks.Length][];
            execution.For("Scoring models", blocks.Length, i =>
            {
                if (blocks[i] is { } block)
                    (predicted[i], logs[i]) = (RestrictedMean(block), LogPredictive(block));
            });
            double[] best = logs.OfType<double[]>().MaxBy(static each => Statistics.Sum(each))!;
            return names.Select((name, i) =>
                blocks[i] is null ? null : new BacktestScore(name, early.Name, end, predicted[i], curve, logs[i], best)).OfType<BacktestScore>();
        }

        public IEnumerable<Note> Notes(TimeUnit unit)
        {
            int deaths = unseen.Count(patient => patient.Event);
            if (deaths < 10)
            {
                yield return Note.Warning($"In {early.Name} the later cut has {Words.Count(deaths, "death")} between {Words.Number(Math.Min(early.LastTime, end))} and "
                    + $"{unit.Describe(end)}, so the back-test can hardly tell the models apart.");
            }
            if (later.Patients.Count != early.Patients.Count)
            {
                yield return Note.Warning($"{early.Name} has {Words.Count(early.Patients.Count, "patient")} in the early cut and {Words.Number(later.Patients.Count)} in the later, "
                    + "so part of each error may come from the patients and not from the model.");
            }
        }

        private Estimate RestrictedMean(DrawBlock block)
        {
            AreaRule rule = AreaRule.UpTo(end, block);
            CurveReader reader = block.Readers(rule.Times)();
            double[] means = new double[block.Count], survival = new double[rule.Times.Length];
            for (int row = 0; row < block.Count; row++)
            {
                reader.Read(row);
                reader.Survival(Array.IndexOf(block.Arms, index), survival);
                means[row] = Simd.Dot(rule.Weights, survival);
            }
            return new(double.NaN, means, Replicates.StandardError(means));
        }

        // For each unseen patient, the log of the mean over the draws of the likelihood from entry on.
        private double[] LogPredictive(DrawBlock block)
        {
            if (unseen.Length == 0)
                return [];
            double[] times = Sorting.Distinct([.. unseen.Select(patient => patient.Entry), .. unseen.Select(patient => patient.Time)]);
            int[] entries = Array.ConvertAll(unseen, patient => Sorting.CountBelow(times, patient.Entry));
            int[] exits = Array.ConvertAll(unseen, patient => Sorting.CountBelow(times, patient.Time));
            int rows = (int)Math.Min(block.Count, Math.Max(500, MostDensities / unseen.Length)), place = Array.IndexOf(block.Arms, index);
            double[] logs = new double[Simd.Padded(unseen.Length)], sums = new double[logs.Length];
            CurveReader reader = block.Readers(times, hazards: true)();
            for (int row = 0; row < rows; row++)
            {
                reader.Read((int)((long)row * block.Count / rows));
                ReadOnlySpan<double> cumulative = reader.Cumulative(place), logHazard = reader.LogHazard(place);
                for (int i = 0; i < unseen.Length; i++)
                {
                    bool anyAlive = cumulative[exits[i]] < 1e12;
                    logs[i] = anyAlive ? cumulative[entries[i]] - cumulative[exits[i]] + (unseen[i].Event ? logHazard[exits[i]] : 0) : double.NegativeInfinity;
                }
                Span<Lanes> totals = Simd.AsLanes(sums), terms = Simd.AsLanes(logs);
                for (int i = 0; i < totals.Length; i++)
                    totals[i] += Simd.Exp(terms[i]);
            }
            return Array.ConvertAll(sums[..unseen.Length], sum => Math.Log(sum / rows));
        }
    }
}
