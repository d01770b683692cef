namespace Ripen.Fitting.ChangePoints;

/// <summary>One piecewise-constant hazard: a state of the posterior.</summary>
internal sealed class Segmentation(int mostChanges)
{
    public int Changes { get; set; }

    /// <summary>Segment j runs from place j to place j + 1 of these; the first is 0.</summary>
    public int[] Places { get; } = new int[mostChanges + 2];

    public double[] Hazards { get; } = new double[mostChanges + 1];

    /// <summary>β, the rate of the hazards' prior.</summary>
    public double PriorExposure { get; set; }

    public void CopyFrom(Segmentation other)
    {
        (Changes, PriorExposure) = (other.Changes, other.PriorExposure);
        Array.Copy(other.Places, Places, Places.Length);
        Array.Copy(other.Hazards, Hazards, Hazards.Length);
    }

    /// <summary>
    /// Writes the log hazards and then the times of change. Fewer changes than the most are padded with empty segments at time 0, so the
    /// first and the final hazard, and the last change, keep their positions.
    /// </summary>
    public void Write(EventSteps steps, Span<double> parameters)
    {
        int unused = mostChanges - Changes;
        for (int j = 0; j <= mostChanges; j++)
        {
            int segment = Math.Max(0, j - unused);
            parameters[j] = Math.Log(Hazards[segment]);
            if (j > 0)
                parameters[mostChanges + j] = steps.Times[Places[segment]];
        }
    }
}
