using Ripen.Numerics;

namespace Ripen.Fitting.ChangePoints;

/// <summary>One arm's piecewise-constant hazard: a state of the posterior.</summary>
internal sealed class Segmentation(int mostChanges)
{
    /// <summary>The number of changes, which is also the index of the final segment.</summary>
    public int Changes { get; set; }

    /// <summary>Segment j runs from place j to place j + 1 of these; the first is 0.</summary>
    public int[] Places { get; } = new int[mostChanges + 2];

    public double[] Hazards { get; } = new double[mostChanges + 1];

    /// <summary>β, the rate of the hazards' prior.</summary>
    public double Beta { get; set; }

    /// <summary>Where the final segment starts.</summary>
    public int LastChange => Places[Changes];

    public void CopyFrom(Segmentation other)
    {
        Changes = other.Changes;
        Beta = other.Beta;
        Array.Copy(other.Places, Places, Places.Length);
        Array.Copy(other.Hazards, Hazards, Hazards.Length);
    }

    /// <summary>
    /// Turns the candidates that <see cref="Places"/> holds for the changes into places, and draws every hazard but the
    /// final one.
    /// </summary>
    public void DrawEarlierHazards(EventSteps steps, CandidateChangePoints candidates, RandomSource random)
    {
        for (int j = 0; j < Changes; j++)
        {
            Places[j + 1] = candidates.Places[Places[j + 1]];
            Hazards[j] = steps.DrawHazard(Places[j], Places[j + 1], Beta, random);
        }
        Places[Changes + 1] = steps.Count;
    }

    /// <summary>
    /// Writes as many log hazards as there is room for, and the times of change. Fewer changes than the most are padded
    /// with empty segments at time 0, so the first and the final hazard, and the last change, keep their positions.
    /// </summary>
    public void Write(EventSteps steps, Span<double> logHazards, Span<double> times)
    {
        int unused = mostChanges - Changes;
        for (int j = 0; j < logHazards.Length; j++)
            logHazards[j] = Math.Log(Hazards[Math.Max(0, j - unused)]);
        for (int j = 0; j < times.Length; j++)
            times[j] = steps.Times[Places[Math.Max(0, j + 1 - unused)]];
    }
}
