using Ripen.Curves;
using Ripen.Trials;

namespace Ripen.Evidence;

/// <summary>
/// Evidence that, between two times, patients survive as the matched general population does. The survivors are taken
/// from the analysis's <see cref="Background"/>.
/// </summary>
/// <param name="start">The earlier time.</param>
/// <param name="stop">The later time.</param>
/// <param name="atRisk">The size of the cohort at the start, which sets the weight of the evidence.</param>
public sealed class PopulationCounts(double start, double stop, double atRisk) : EvidenceSource
{
    private readonly SurvivorCount row = SurvivorCounts.Check(new(start, stop, atRisk, 0));

    /// <summary>Whether the population only limits survival from above.</summary>
    public bool UpperBound { get; init; }

    internal override string Kind => "population";

    internal override EvidenceTerm Bind(string name, Trial trial, MatchedPopulation? population)
    {
        if (population is null)
        {
            throw new InputException(
                $"The evidence \"{name}\" takes its survivors from a life table. Add `background` with a `table`.");
        }

        double[] cumulative = population.CumulativeAt([row.Start, row.Stop]).Values!;
        double survived = Math.Round(row.AtRisk * Math.Exp(cumulative[0] - cumulative[1]));
        string alive = $"{Words.Number(survived)} of {Words.Number(row.AtRisk)}";
        List<Note> notes = [Note.Assumption($"In \"{name}\", the life table leaves {alive} alive.")];
        if (!UpperBound && population.Use != BackgroundUse.None)
        {
            notes.Add(Note.Assumption(
                $"The curves already include background mortality, so \"{name}\" says that the disease "
                + "adds nothing to it then.")
                .Advising("To use the life table as evidence alone, set `background.apply: none`."));
        }
        SurvivorCount filled = row with { Survived = Math.Min(survived, row.AtRisk) };
        var counts = new SurvivorCounts(filled) { Arm = Arm, UpperBound = UpperBound };
        return counts.Bind(name, trial, population) with { Notes = notes };
    }
}
