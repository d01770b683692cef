namespace Ripen.Fitting.ChangePoints;

/// <summary>
/// What results call the parameters of a <see cref="SegmentLayout"/>. One that holds in a single segment ends in Before
/// or After if there is one change, and otherwise in the segment's number, from 1.
/// </summary>
internal sealed class SegmentNames(SegmentLayout layout)
{
    public const string FadingRate = "fadingRate";

    public string ChangePoint(int change) => layout.Changes == 1 ? "changePoint" : $"changePoint{change + 1}";

    public string Rate(int arm, int segment) => "rate" + Suffix(arm, segment, static slots => slots.Rate);

    public string Shape(int arm, int segment) => "shape" + Suffix(arm, segment, static slots => slots.Shape);

    public string HazardRatio(int segment) => "hazardRatio" + Suffix(segment);

    /// <summary>The model's hazard in these names, for people to read.</summary>
    public string Definition()
    {
        string hazard = layout.IsWeibull ? "h(t) = rate·shape·t^(shape − 1)" : "h(t) = rate";
        bool rateChanges = layout[0, 0].Rate != layout[0, 1].Rate;
        if (layout.Changes > 1)
            return $"{hazard}{EffectOfSeveralChanges()}; a numbered parameter holds in that segment, counting from 1";
        string baseline = rateChanges ? "; the baseline takes its Before and After values on either side" : "";
        return hazard + EffectOfOneChange() + baseline;
    }

    private string EffectOfOneChange() => layout.Effect switch
    {
        Effect.Step => ", times hazardRatioBefore in a treated arm up to changePoint and hazardRatioAfter beyond it",
        Effect.Delay => ", times hazardRatioAfter in a treated arm beyond changePoint",
        Effect.Loss => ", times hazardRatioBefore in a treated arm up to changePoint",
        Effect.Converging =>
            ", times 1 − (1 − hazardRatioBefore)·exp(−fadingRate·max(0, t − changePoint)) in a treated arm",
        Effect.Diverging =>
            ", times hazardRatioBefore in a treated arm up to changePoint, with that arm's own After values beyond it",
        _ => ", with a treated arm's own Before values up to changePoint",
    };

    private string EffectOfSeveralChanges()
    {
        const string Ratio = ", times the segment's hazardRatio in a treated arm";
        string last = ChangePoint(layout.Changes - 1);
        return layout.Effect switch
        {
            Effect.Step => Ratio,
            Effect.Delay => $"{Ratio} beyond changePoint1",
            Effect.Loss => $"{Ratio} up to {last}",
            Effect.Temporary => $"{Ratio} from changePoint1 to {last}",
            Effect.Converging => $"{Ratio} up to {last}, "
                + $"and then 1 − (1 − {HazardRatio(layout.Changes - 1)})·exp(−fadingRate·(t − {last}))",
            Effect.Diverging => $"{Ratio} up to {last}, with that arm's own values beyond it",
            _ => $", with a treated arm's own values up to {last}",
        };
    }

    private string Suffix(int arm, int segment, Func<SegmentSlots, int> placeOf)
    {
        int place = placeOf(layout[arm, segment]);
        bool holdsThroughout = place == placeOf(layout[0, 0]) && place == placeOf(layout[0, 1]);
        return holdsThroughout ? "" : Suffix(segment);
    }

    private string Suffix(int segment)
    {
        if (layout.Changes > 1)
            return $"{segment + 1}";
        return segment == 0 ? "Before" : "After";
    }
}
