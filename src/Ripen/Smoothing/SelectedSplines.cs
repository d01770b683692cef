using Ripen.Numerics;

namespace Ripen.Smoothing;

/// <summary>
/// An additive spline model with selected interactions, for any number of inputs. It starts from a line in each input.
/// Each round scores products of the present terms with further spline functions against the residuals, and admits
/// those that explain more than the best of so many candidates would by chance. Lines that are weak are shrunk together
/// by REML.
/// </summary>
internal sealed class SelectedSplines
{
    private const int Width = TermTable.Width;
    private const int Rounds = 8;
    private const int Shortlist = 80;
    private const int MostFactors = 5;

    // A response with less than this share of its variance left needs no more terms.
    private const double Settled = 1e-4;

    private readonly SplineBasis[] bases;
    private readonly Response[] responses;
    private readonly Execution execution;
    private readonly TermTable table;
    private readonly int rows;
    private List<int[]> terms = [];
    private Matrix gram = new(0, 0);
    private Matrix products;

    public SelectedSplines(IReadOnlyList<double[]> inputs, Response[] responses, Execution execution)
    {
        this.responses = responses;
        this.execution = execution;
        rows = inputs[0].Length;
        bases = new SplineBasis[inputs.Count];
        execution.For(null, bases.Length, j => bases[j] = new(new(inputs[j], Width, responses)));
        table = new(bases, rows, execution);
        products = new(responses.Length, 0);
    }

    public Smooth Fit()
    {
        Append([[], .. Enumerable.Range(0, bases.Length).Select(input => new[] { input * Width + 1 })]);
        PenalisedFit[] fits = FitEach();
        for (int round = 0; round < Rounds && terms.Count < rows / 3 && Grow(fits); round++)
            fits = FitEach();
        double[][] fitted = Array.ConvertAll(responses, _ => new double[rows]);
        table.Sum(terms, 0, (block, _) =>
        {
            for (int r = 0; r < fitted.Length; r++)
            {
                Span<double> part = fitted[r].AsSpan(block.Start, block.Count);
                part.Fill(responses[r].Mean);
                block.AddTerms(part, 1, fits[r].Coefficients);
            }
        });
        var freedom = new double[fits.Length];
        for (int r = 0; r < fits.Length; r++)
            freedom[r] = fits[r].DegreesOfFreedom;
        return new(fitted, freedom, "selected splines");
    }

    // The squared z that the largest of so many null ones seldom passes.
    private static double Threshold(int candidates) => 2 * Math.Log(candidates) + 2;

    // One ridge shows which terms are strong; then the strong and the weak each get their own.
    private PenalisedFit[] FitEach()
    {
        var fits = new PenalisedFit[responses.Length];
        execution.For(null, fits.Length, r =>
        {
            var data = new NormalEquations(gram, products.Row(r).ToArray(), responses[r].Squares, rows);
            double[] weak = new double[terms.Count];
            double[] strong = new double[terms.Count];
            weak.AsSpan(1).Fill(1);
            var first = PenalisedFit.Of(data, [weak]);
            for (int t = 1; t < terms.Count; t++)
                (weak[t], strong[t]) = first.Strength(t) > Threshold(terms.Count) ? (0, 1) : (1, 0);
            fits[r] = PenalisedFit.Of(data, [weak, strong]);
        });
        return fits;
    }

    private bool Grow(PenalisedFit[] fits)
    {
        var weakness = new double[terms.Count];
        for (int t = 0; t < weakness.Length; t++)
        {
            foreach (PenalisedFit fit in fits)
                weakness[t] = Math.Min(weakness[t], -fit.Strength(t));
        }
        List<Candidate> candidates = Candidates(Sorting.Order(weakness));
        double[] scores = Scores(candidates, fits);
        int[] order = Sorting.Order(scores);
        List<int[]> shortlist = [];
        for (int k = order.Length - 1; k >= 0 && shortlist.Count < Shortlist && scores[order[k]] > 6; k--)
            shortlist.Add(candidates[order[k]].Term);
        if (shortlist.Count == 0)
            return false;
        int before = terms.Count;
        Append(shortlist);
        Keep(Admit(before, Threshold(candidates.Count)));
        return terms.Count > before;
    }

    // Every curve of one input; then, strongest parent first and within a budget, products with another input's line,
    // and with its gentlest curves.
    private List<Candidate> Candidates(int[] parents)
    {
        List<Candidate> candidates = [];
        HashSet<string> seen = [.. terms.Select(term => string.Join(' ', term))];
        void Offer(int[] among, int firstFunction, int lastFunction, int budget)
        {
            budget += candidates.Count;
            foreach (int parent in among)
            {
                for (int input = 0; input < bases.Length && terms[parent].Length < MostFactors && candidates.Count < budget; input++)
                {
                    if (Array.Exists(terms[parent], factor => factor / Width == input))
                        continue;
                    for (int function = firstFunction; function <= Math.Min(lastFunction, bases[input].Size - 1); function++)
                    {
                        int[] term = [.. terms[parent], input * Width + function];
                        Array.Sort(term);
                        if (seen.Add(string.Join(' ', term)))
                            candidates.Add(new(parent, input * Width + function, term));
                    }
                }
            }
        }
        Offer([0], 2, Width, bases.Length * Width);
        Offer(parents, 1, 1, 4000);
        Offer(parents, 2, 3, 1500);
        return candidates;
    }

    // The largest over the responses of (Σ residual·term)² / Σ (residual·term)², which uneven variance and outliers do
    // not inflate.
    private double[] Scores(List<Candidate> candidates, PenalisedFit[] fits)
    {
        int count = candidates.Count;
        double[] sums = table.Sum(terms, 2 * count * fits.Length, (block, sum) =>
        {
            Span<double> residual = block.Scratch.Row(0);
            Span<double> weighted = block.Scratch.Row(1);
            Span<double> product = block.Scratch.Row(2);
            for (int r = 0; r < fits.Length; r++)
            {
                if (IsSettled(r, fits[r].ResidualVariance * rows))
                    continue;
                block.Centre(responses[r], residual);
                block.AddTerms(residual, -1, fits[r].Coefficients);
                for (int c = 0; c < count; c++)
                {
                    if (c == 0 || candidates[c].Parent != candidates[c - 1].Parent)
                        TermTable.Multiply(residual, block.Term(candidates[c].Parent), weighted);
                    ReadOnlySpan<double> factor = block.Factor(candidates[c].Factor);
                    TermTable.Multiply(weighted, factor, product);
                    sum[2 * (r * count + c)] += Simd.Dot(weighted, factor);
                    sum[2 * (r * count + c) + 1] += Simd.Dot(product, product);
                }
            }
        });
        var scores = new double[count];
        for (int at = 0; at < count * fits.Length; at++)
            scores[at % count] = Math.Max(scores[at % count], sums[2 * at] * sums[2 * at] / (sums[2 * at + 1] + double.Epsilon));
        return scores;
    }

    private bool IsSettled(int response, double unexplained) => unexplained <= Settled * responses[response].Squares;

    // Forward selection among the terms from `first` on, by Gaussian elimination on the sums of products. Gives all the
    // terms to keep.
    private List<int> Admit(int first, double threshold)
    {
        int size = terms.Count;
        int all = size + responses.Length;
        var rest = Matrix.Of(all, all, (a, b) => a < size && b < size ? gram[a, b]
            : a >= size && b >= size ? a == b ? responses[a - size].Squares : 0
            : products[Math.Max(a, b) - size, Math.Min(a, b)]);
        List<int> kept = [];
        for (int next = 0; next >= 0 && kept.Count < rows / 3 + first; next = kept.Count < first ? kept.Count : Best(rest, first, rows - kept.Count, threshold))
        {
            kept.Add(next);
            if (!IsNew(rest, next))
                continue;
            double[] pivot = rest.Row(next).ToArray();
            for (int row = Math.Min(next, first); row < all; row++)
                Simd.AddScaled(rest.Row(row), -pivot[row] / pivot[next], pivot);
        }
        return kept;
    }

    private bool IsNew(Matrix rest, int term) => rest[term, term] > 1e-9 * gram[term, term];

    private int Best(Matrix rest, int first, int freedom, double threshold)
    {
        int best = -1;
        for (int t = first; t < terms.Count; t++)
        {
            for (int r = 0, y = terms.Count; r < responses.Length && IsNew(rest, t); r++, y++)
            {
                double gain = rest[t, y] * rest[t, y] / rest[t, t] / (rest[y, y] / freedom);
                if (gain > threshold && !IsSettled(r, rest[y, y]))
                {
                    best = t;
                    threshold = gain;
                }
            }
        }
        return best;
    }

    private void Append(List<int[]> more)
    {
        int before = terms.Count;
        int size = before + more.Count;
        int width = size + responses.Length;
        terms.AddRange(more);
        double[] sums = table.Sum(terms, more.Count * width, (block, sum) =>
        {
            for (int t = before; t < size; t++)
            {
                for (int other = 0; other <= t; other++)
                    sum[(t - before) * width + other] += Simd.Dot(block.Term(t), block.Term(other));
            }
            for (int r = 0; r < responses.Length; r++)
            {
                block.Centre(responses[r], block.Scratch.Row(0));
                for (int t = before; t < size; t++)
                    sum[(t - before) * width + size + r] += Simd.Dot(block.Term(t), block.Scratch.Row(0));
            }
        });
        gram = Matrix.Of(size, size, (a, b) => Math.Max(a, b) < before ? gram[a, b] : sums[(Math.Max(a, b) - before) * width + Math.Min(a, b)]);
        products = Matrix.Of(responses.Length, size, (r, t) => t < before ? products[r, t] : sums[(t - before) * width + size + r]);
    }

    private void Keep(List<int> kept)
    {
        terms = kept.ConvertAll(t => terms[t]);
        gram = Matrix.Of(kept.Count, kept.Count, (a, b) => gram[kept[a], kept[b]]);
        products = Matrix.Of(responses.Length, kept.Count, (r, t) => products[r, kept[t]]);
    }

    private sealed record Candidate(int Parent, int Factor, int[] Term);
}
