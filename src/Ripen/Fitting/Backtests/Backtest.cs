using Ripen.Trials;

namespace Ripen.Fitting;

/// <summary>How well models that were fitted to an early cut of a trial predict a later one.</summary>
public sealed class Backtest
{
    private Backtest(IReadOnlyList<BacktestScore> scores, IReadOnlyList<Note> notes)
    {
        Scores = scores;
        Notes = notes;
    }

    /// <summary>
    /// For each arm with patients, a score for every model that could be fitted, then for the average.
    /// </summary>
    public IReadOnlyList<BacktestScore> Scores { get; }

    /// <summary>What limits the comparison.</summary>
    public IReadOnlyList<Note> Notes { get; }

    /// <summary>Scores each model and the average against the later cut.</summary>
    /// <param name="fits">Models fitted to the early cut.</param>
    /// <param name="later">
    /// The later cut, with the same arms and unit. Its patients need not match the early cut's.
    /// </param>
    /// <param name="horizon">Where the comparison ends, unless an arm's follow-up ends sooner.</param>
    /// <param name="execution">Threads, progress and cancellation.</param>
    public static Backtest Of(
        Extrapolation fits, Trial later, double horizon = double.PositiveInfinity, Execution? execution = null)
    {
        Trial early = fits.Trial;
        Require.Positive(Math.Min(horizon, double.MaxValue), "The horizon");
        if (later.Unit != early.Unit)
        {
            throw new InputException($"The later cut is in {Words.Key(later.Unit)}, but the early one is in "
                + $"{Words.Key(early.Unit)}. Give both in one unit.");
        }
        ArmBacktest[] tests = [.. early.Arms.Where(arm => arm.HasPatients)
            .Select(arm => new ArmBacktest(early.IndexOf(arm.Name), arm, Counterpart(arm, early, later), horizon))];
        if (!Array.Exists(tests, test => test.ReachesFurther))
        {
            throw new InputException($"The early cut reaches {early.Unit.Describe(early.LastTime)} and the comparison "
                + $"only {early.Unit.Describe(Math.Min(horizon, later.LastTime))}, so there is nothing to predict. "
                + "Use an earlier `cut`, a later file or a longer `horizon`.");
        }

        string[] names = [.. fits.Models.Select(model => model.Name), Extrapolation.AverageName];
        int count = fits.Context.Options.Draws;
        CurveDraws?[] draws = [.. fits.Models.Select(model => fits.Draw(model.Name, count)), fits.Average()];
        return new(
            [.. tests.SelectMany(test => test.Score(names, draws, execution ?? Execution.Default))],
            [.. tests.SelectMany(test => test.Notes(early.Unit))]);
    }

    /// <summary>The later cut's arm of the same name; where each cut has one arm, the names need not agree.</summary>
    internal static Arm Counterpart(Arm arm, Trial early, Trial later)
    {
        Arm[] arms = [.. later.Arms.Where(other => other.HasPatients)];
        if (arms.Length == 1 && early.Arms.Count(other => other.HasPatients) == 1)
            return arms[0];

        Arm? namesake = Array.Find(arms, other => other.Name == arm.Name)
            ?? Array.Find(arms, other => other.Name.Equals(arm.Name, StringComparison.OrdinalIgnoreCase));
        if (namesake is not null)
            return namesake;
        string names = Words.List(arms.Select(other => $"\"{other.Name}\""));
        throw new InputException($"The later cut has no arm named \"{arm.Name}\". Its arms are {names}.");
    }
}
