using Ripen.Numerics;

namespace Ripen.Value;

/// <summary>
/// Whether to go on at one look: where the gain from doing so, fitted by least squares to some simulated futures, is
/// above zero (Longstaff and Schwartz 2001). Each leader has its own fit. With two options the rule is a pair of
/// boundaries, so that it can be written into an agreement.
/// </summary>
internal sealed class StoppingRule
{
    // An option that leads in fewer futures than this takes the fit to all of them.
    private const int FewestFutures = 100;

    // For each future. It keeps the fit defined where a term is constant or absent.
    private const double Ridge = 1e-7;

    // The search for a boundary takes steps of this share of the spread, or of the lead where that is greater.
    private const double Step = 0.02;

    private readonly Standings standings;
    private readonly double[][] coefficients;

    // With two options: for each leader, the lead at which the plan stops.
    private readonly double[]? decisiveLeads;

    /// <param name="standings">How the options stand in every future.</param>
    /// <param name="gains">What going on gained over stopping, in every future.</param>
    /// <param name="training">The futures from which the rule is learnt.</param>
    public StoppingRule(Standings standings, double[] gains, Range training)
    {
        this.standings = standings;
        int width = standings.Width;
        Sums[] byLeader = [.. Enumerable.Range(0, standings.Options).Select(_ => new Sums(width))];
        (int first, int count) = training.GetOffsetAndLength(gains.Length);
        for (int i = first; i < first + count; i++)
            byLeader[standings.Leaders[i]].Add(standings.Terms(i), gains[i], standings.Leads[i]);

        var all = new Sums(width);
        foreach (Sums own in byLeader)
            all.Add(own);
        Sums[] used = Array.ConvertAll(byLeader, own => own.Count >= FewestFutures ? own : all);
        coefficients = Array.ConvertAll(used, static sums => sums.Solve());
        if (standings.Options == 2)
            decisiveLeads = [DecisiveLead(0, used[0]), DecisiveLead(1, used[1])];
    }

    /// <inheritdoc cref="PlannedLook.Lower"/>
    public double Lower => decisiveLeads is null ? double.NaN : 0 - decisiveLeads[0];

    /// <inheritdoc cref="PlannedLook.Upper"/>
    public double Upper => decisiveLeads is null ? double.NaN : decisiveLeads[1];

    public bool GoesOn(int future)
    {
        int leader = standings.Leaders[future];
        if (decisiveLeads is not null)
            return standings.Leads[future] < decisiveLeads[leader];
        return Simd.Dot(coefficients[leader], standings.Terms(future)) > 0;
    }

    // The gain is greatest at a tie. This is the first lead, among those seen, at which it has fallen to zero.
    private double DecisiveLead(int leader, Sums seen)
    {
        var gaps = new double[2];
        var terms = new double[standings.Width];
        double lead = seen.LeastLead;
        double gain = GainAt(lead);
        if (gain <= 0)
            return 0;
        while (lead < seen.GreatestLead)
        {
            double next = lead + Step * Math.Max(standings.Scale, lead);
            double nextGain = GainAt(next);
            if (nextGain <= 0)
                return double.Lerp(lead, next, gain / (gain - nextGain));
            lead = next;
            gain = nextGain;
        }
        return double.PositiveInfinity;

        double GainAt(double gap)
        {
            gaps[1 - leader] = gap;
            standings.Describe(leader, gaps, terms);
            return Simd.Dot(coefficients[leader], terms);
        }
    }

    // The normal equations (XᵀX + ridge·I)·β = Xᵀy, and the range of the leads behind them.
    private sealed class Sums(int width)
    {
        private readonly Matrix gram = new(width, width);
        private readonly double[] moments = new double[width];

        public int Count { get; private set; }

        public double LeastLead { get; private set; } = double.PositiveInfinity;

        public double GreatestLead { get; private set; }

        public void Add(ReadOnlySpan<double> terms, double gain, double lead)
        {
            for (int row = 0; row < terms.Length; row++)
            {
                Span<double> products = gram.Row(row);
                for (int column = 0; column <= row; column++)
                    products[column] += terms[row] * terms[column];
                moments[row] += terms[row] * gain;
            }
            Count++;
            LeastLead = Math.Min(LeastLead, lead);
            GreatestLead = Math.Max(GreatestLead, lead);
        }

        public void Add(Sums other)
        {
            Simd.AddScaled(gram.Values, 1, other.gram.Values);
            Simd.AddScaled(moments, 1, other.moments);
            Count += other.Count;
            LeastLead = Math.Min(LeastLead, other.LeastLead);
            GreatestLead = Math.Max(GreatestLead, other.GreatestLead);
        }

        public double[] Solve()
        {
            Matrix penalised = Matrix.Of(width, width, (i, j) => gram[Math.Max(i, j), Math.Min(i, j)]);
            for (int j = 0; j < width; j++)
                penalised[j, j] += Ridge * Math.Max(Count, gram[j, j]);
            Matrix factor = penalised.Cholesky()!;
            double[] solution = [.. moments];
            factor.SolveLower(solution);
            factor.SolveLowerTransposed(solution);
            return solution;
        }
    }
}
