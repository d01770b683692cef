using Ripen.Numerics;

namespace Ripen.Fitting.ChangePoints;

/// <summary>
/// The exact posterior of piecewise-exponential arms that have their own changes but one final hazard λ, as Cooney
/// (2024, section 4.3.1) discusses for a pooled extrapolation. All the hazards, λ included, are exponential with one
/// rate β. Given β and λ the arms are independent, so
///   p(data) = ∬ p(β)·β·exp(−βλ)·∏ over arms [Σₖ p(k)·Lₖ(β, λ)] dβ dλ,
///   Lₖ(β, λ) = Σ over last changes c of Fₖ(c)·gap(c)·λ^D·exp(−λT) / placings(k),
/// where Fₖ is the <see cref="SegmentRecursion"/>, and D and T are the deaths and time at risk after c.
/// </summary>
internal sealed class SharedHazardPosterior : IExactPosterior
{
    private readonly PiecewiseArm[] arms;
    private readonly BetaQuadrature betas;
    private readonly double[] hazards;
    private readonly ArmTable[] tables;

    // The running total of the posterior over the grid, each β's hazards in turn.
    private readonly double[] cumulative;
    private readonly double[][] logMarginals;

    public SharedHazardPosterior(PiecewiseArm[] arms, Execution execution)
    {
        this.arms = arms;
        betas = BetaQuadrature.For(Array.ConvertAll(arms, static arm => arm.Steps));
        (hazards, double spacing) = HazardNodes(arms, betas.Nodes[^1]);
        tables = Array.ConvertAll(arms, arm => new ArmTable(arm, betas.Nodes, hazards, execution));

        var logPosterior = new double[betas.Nodes.Length * hazards.Length];
        for (int cell = 0; cell < logPosterior.Length; cell++)
        {
            (int node, int hazardNode) = Math.DivRem(cell, hazards.Length);
            double product = betas.Nodes[node] * hazards[hazardNode];
            logPosterior[cell] = betas.LogWeights[node] + Math.Log(spacing * product) - product;
            foreach (ArmTable table in tables)
                logPosterior[cell] += table.LogAveraged[cell];
        }
        logMarginals = Array.ConvertAll(tables, table => table.LogMarginals(logPosterior));

        cumulative = logPosterior;
        Special.Normalise(cumulative);
        for (int cell = 1; cell < cumulative.Length; cell++)
            cumulative[cell] += cumulative[cell - 1];
    }

    /// <summary>These are of all the arms' patients, averaged over the other arms' numbers of changes.</summary>
    public double[] LogMarginalsOf(int arm) => logMarginals[arm];

    public CandidateChangePoints CandidatesOf(int arm) => tables[arm].Candidates;

    public double[] NewScratch()
    {
        int longest = PiecewiseStructure.MostChanges + 1;
        foreach (ArmTable table in tables)
            longest = Math.Max(longest, table.Candidates.Count);
        return new double[Simd.Padded(longest)];
    }

    // The node of λ serves only to place the changes. λ itself is then drawn from Gamma(ΣD + 1, β + ΣT).
    public void Draw(Segmentation[] draws, RandomSource random, double[] scratch)
    {
        int cell = Sorting.CountBelow(cumulative, random.Uniform() * cumulative[^1]);
        double deaths = 0;
        double exposure = 0;
        for (int arm = 0; arm < arms.Length; arm++)
        {
            tables[arm].Draw(cell, draws[arm], random, scratch);
            EventSteps steps = arms[arm].Steps;
            deaths += steps.DeathsIn(draws[arm].LastChange, steps.Count);
            exposure += steps.ExposureIn(draws[arm].LastChange, steps.Count);
        }
        double shared = random.Gamma(deaths + 1) / (draws[0].Beta + exposure);
        foreach (Segmentation draw in draws)
            draw.Hazards[draw.Changes] = shared;
    }

    // The trapezoid rule in log λ. Given the changes λ is Gamma(ΣD + 1, β + ΣT), whose log has an sd of at least
    // 1/√(all deaths + 1); steps of one sd leave an error near 10⁻⁸. The nodes cover every such gamma's tails.
    private static (double[] Nodes, double Spacing) HazardNodes(PiecewiseArm[] arms, double largestBeta)
    {
        const double WidestSpacing = 0.3;
        const double LogOfNegligible = 16;
        const double UpperMargin = 3;
        double allDeaths = 0;
        double fewestDeaths = 0;
        double lowest = double.PositiveInfinity;
        double highest = 0;
        foreach (PiecewiseArm arm in arms)
        {
            EventSteps steps = arm.Steps;
            int latestChange = arm.Most == 0 ? 0 : steps.Count - 2;
            allDeaths += steps.DeathsIn(0, steps.Count);
            fewestDeaths += steps.DeathsIn(latestChange, steps.Count);
            for (int place = 0; place <= latestChange; place++)
            {
                double deaths = steps.DeathsIn(place, steps.Count);
                double exposure = steps.ExposureIn(place, steps.Count);
                lowest = Math.Min(lowest, (deaths + 1.0 / arms.Length) / (exposure + largestBeta));
                highest = Math.Max(highest, (deaths + 1) / exposure);
            }
        }

        double spacing = Math.Min(WidestSpacing, 1 / Math.Sqrt(allDeaths + 1));
        double first = Math.Log(lowest) - 1 - LogOfNegligible / (fewestDeaths + 1);
        var nodes = new double[(int)((Math.Log(highest) + UpperMargin - first) / spacing) + 1];
        for (int node = 0; node < nodes.Length; node++)
            nodes[node] = Math.Exp(first + node * spacing);
        return (nodes, spacing);
    }

    /// <summary>One arm's Lₖ at each cell of the grid of β and λ.</summary>
    private sealed class ArmTable
    {
        private readonly PiecewiseArm arm;
        private readonly SegmentRecursion[] recursions;

        // [node of λ][c] = log of gap(c)·λ^D·exp(−λT).
        private readonly double[][] logFinals;

        // A row for each cell, and a column for each k.
        private readonly Matrix logLikelihoods;

        public ArmTable(PiecewiseArm arm, double[] betas, double[] hazards, Execution execution)
        {
            const int MostExact = PiecewisePosterior.MostExactPlaces;
            this.arm = arm;
            Candidates = arm.Steps.Count <= MostExact
                ? CandidateChangePoints.Even(arm.Steps, MostExact)
                : PiecewisePosterior.Of(arm, execution).Candidates;
            logFinals = Array.ConvertAll(hazards, LogFinal);
            recursions = new SegmentRecursion[betas.Length];
            logLikelihoods = new Matrix(betas.Length * hazards.Length, arm.Most + 1);
            LogAveraged = new double[logLikelihoods.Rows];
            execution.For(null, betas.Length, node => Fill(node, betas[node]));
        }

        public CandidateChangePoints Candidates { get; }

        /// <summary>By cell, log Σₖ p(k)·Lₖ.</summary>
        public double[] LogAveraged { get; }

        /// <summary>For each k, the log of the integral with Lₖ in place of this arm's average over k.</summary>
        public double[] LogMarginals(double[] logIntegrand)
        {
            var marginals = new double[arm.Most + 1];
            var terms = new double[logIntegrand.Length];
            for (int k = 0; k <= arm.Most; k++)
            {
                for (int cell = 0; cell < terms.Length; cell++)
                    terms[cell] = logIntegrand[cell] - LogAveraged[cell] + logLikelihoods[cell, k];
                marginals[k] = Special.LogSumExp(terms);
            }
            return marginals;
        }

        /// <summary>Draws all but the final hazard, given a cell: k, then the last change, then the others.</summary>
        public void Draw(int cell, Segmentation draw, RandomSource random, double[] scratch)
        {
            (int node, int hazardNode) = Math.DivRem(cell, logFinals.Length);
            SegmentRecursion recursion = recursions[node];
            arm.Weigh(logLikelihoods.Row(cell), scratch);
            int changes = random.Choose(scratch.AsSpan(0, arm.Most + 1));
            if (changes > 0)
            {
                Span<double> weights = scratch.AsSpan(0, logFinals[hazardNode].Length);
                LogSums.ScaledProducts(logFinals[hazardNode], recursion.LogForward(changes), weights);
                draw.Places[changes] = random.Choose(weights);
                recursion.Draw(draw.Places.AsSpan(1, changes - 1), draw.Places[changes], random, scratch);
            }
            draw.Changes = changes;
            draw.Beta = recursion.Beta;
            draw.DrawEarlierHazards(arm.Steps, Candidates, random);
        }

        private double[] LogFinal(double hazard)
        {
            EventSteps steps = arm.Steps;
            double logHazard = Math.Log(hazard);
            double[] logs = LogSums.Zeros(Simd.Padded(Candidates.Count));
            for (int c = 0; c < Candidates.Count - 1; c++)
            {
                int from = Candidates.Places[c];
                double deaths = steps.DeathsIn(from, steps.Count);
                double logLikelihood = deaths * logHazard - hazard * steps.ExposureIn(from, steps.Count);
                logs[c] = steps.LogGap(from, steps.Count) + logLikelihood;
            }
            return logs;
        }

        private void Fill(int node, double beta)
        {
            SegmentRecursion recursion = new(arm.Steps, Candidates, beta, arm.Most);
            recursions[node] = recursion;
            var scratch = new double[Simd.Padded(Candidates.Count)];
            var probabilities = new double[arm.Most + 1];
            double logPriorTotal = arm.Weigh(new double[arm.Most + 1], probabilities);
            int firstCell = node * logFinals.Length;
            for (int k = 0; k <= arm.Most; k++)
            {
                double logPlacings = arm.Steps.LogPlacings(k);
                for (int hazardNode = 0; hazardNode < logFinals.Length; hazardNode++)
                {
                    double logSum = LogSums.OfProducts(logFinals[hazardNode], recursion.LogForward(k), scratch);
                    logLikelihoods[firstCell + hazardNode, k] = logSum - logPlacings;
                }
            }
            for (int cell = firstCell; cell < firstCell + logFinals.Length; cell++)
                LogAveraged[cell] = arm.Weigh(logLikelihoods.Row(cell), probabilities) - logPriorTotal;
        }
    }
}
