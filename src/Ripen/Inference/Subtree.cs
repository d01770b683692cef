namespace Ripen.Inference;

/// <summary>
/// A run of consecutive leapfrog steps: the momenta at its ends, their sum throughout, and one point proposed by
/// weight. Points are packed as in <see cref="NutsChain"/>.
/// </summary>
internal sealed class Subtree(int size)
{
    private readonly double[] sum = new double[size];
    private double[] first = new double[size];
    private double[] last = new double[size];

    public double[] Proposal { get; private set; } = new double[2 * size + 1];

    /// <summary>The sum over its points of exp(−error in energy).</summary>
    public double Weight { get; private set; }

    /// <summary>Becomes a single point.</summary>
    public void Become(double[] point, double[] momentum, double weight)
    {
        point.AsSpan().CopyTo(Proposal);
        for (int i = 0; i < momentum.Length; i++)
        {
            double value = momentum[i];
            first[i] = value;
            last[i] = value;
            sum[i] = value;
        }
        Weight = weight;
    }

    public void Reverse() => (first, last) = (last, first);

    /// <summary>
    /// Appends the next subtree, which is spoilt. False on a U-turn: where the summed momentum has no positive product
    /// with the momentum at one of its ends (Betancourt 2017). That is tested over the whole, and over each part
    /// together with its neighbouring step.
    /// </summary>
    public bool Join(Subtree next, bool takeItsProposal)
    {
        double wholeStart = 0;
        double wholeEnd = 0;
        double earlyStart = 0;
        double earlyEnd = 0;
        double lateStart = 0;
        double lateEnd = 0;
        for (int i = 0; i < sum.Length; i++)
        {
            double early = sum[i] + next.first[i];
            double late = last[i] + next.sum[i];
            double whole = sum[i] + next.sum[i];
            sum[i] = whole;
            wholeStart += whole * first[i];
            wholeEnd += whole * next.last[i];
            earlyStart += early * first[i];
            earlyEnd += early * next.first[i];
            lateStart += late * last[i];
            lateEnd += late * next.last[i];
        }
        (last, next.last) = (next.last, last);
        Weight += next.Weight;
        if (takeItsProposal)
            (Proposal, next.Proposal) = (next.Proposal, Proposal);
        return wholeStart > 0 && wholeEnd > 0 && earlyStart > 0 && earlyEnd > 0 && lateStart > 0 && lateEnd > 0;
    }
}
