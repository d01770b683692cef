namespace Ripen.Fitting.ChangePoints;

/// <summary>A region of change-points, which either has a proposal of its own or is cut in two at a time.</summary>
/// <param name="region">The region.</param>
/// <param name="wider">The proposal of the region that it was cut from, if that had one.</param>
internal sealed class ProposalTree(ChangePointRegion region, LocalProposal? wider)
{
    private int cutChange;
    private double cutTime;
    private ProposalTree? lower;
    private ProposalTree? upper;

    public ChangePointRegion Region => region;

    /// <summary>Null until a leaf is fitted, and always if its region is empty.</summary>
    public LocalProposal? Proposal { get; private set; }

    /// <summary>The log of the share of proposals that come from this leaf.</summary>
    public double LogShare { get; set; }

    public void Fit(ChangePointDensity density) => Proposal ??= new(density, region, wider);

    /// <summary>Cuts a leaf where one change-point passes a time, and returns the two parts.</summary>
    public (ProposalTree Lower, ProposalTree Upper) Cut(int change, double time)
    {
        cutChange = change;
        cutTime = time;
        lower = new(region.Within(change, 0, time), Proposal);
        upper = new(region.Within(change, time, double.PositiveInfinity), Proposal);
        return (lower, upper);
    }

    public ProposalTree LeafHolding(ReadOnlySpan<double> changes)
    {
        ProposalTree node = this;
        while (node.lower is not null)
            node = changes[node.cutChange] <= node.cutTime ? node.lower : node.upper!;
        return node;
    }

    /// <summary>Adds the leaves whose regions are not empty, in order.</summary>
    public void CollectLeaves(List<ProposalTree> leaves)
    {
        if (lower is null && !region.IsEmpty)
            leaves.Add(this);
        lower?.CollectLeaves(leaves);
        upper?.CollectLeaves(leaves);
    }
}
