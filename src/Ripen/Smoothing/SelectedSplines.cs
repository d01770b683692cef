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

    // A candidate must have this score, a squared z, to be shortlisted.
    private const double LeastScore = 6;
    private const int LeastRowsPerTerm = 3;

    // An input's spline functions are its constant, its line, and then ever rougher curves.
    private const int Line = 1;
    private const int FirstCurve = 2;
    private const int LastGentleCurve = 3;

    // How many products with lines, and with gentle curves, are scored in a round.
    private const int LineBudget = 4000;
    private const int CurveBudget = 1500;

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
        execution.For(null, bases.Length, j => { bases[j] = new(new Axis(inputs[j], Width, responses)); });
        table = new(bases, rows, execution);
        products = new(responses.Length, 0);
    }

    public Smooth Fit()
    {
        int[] constant = [];
        Append([constant, .. Enumerable.Range(0, bases.Length).Select(input => new[] { input * Width + Line })]);
        PenalisedFit[] fits = FitEach();
        for (int round = 0; round < Rounds && terms.Count < rows / LeastRowsPerTerm; round++)
        {
            if (!Grow(fits))
                break;
            fits = FitEach();
        }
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
        return new(fitted, freedom, Smooth.Selected);
    }

    // The largest of m null squared z-scores is about 2·log m, and seldom passes this.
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
            {
                bool isStrong = first.Strength(t) > Threshold(terms.Count);
                weak[t] = isStrong ? 0 : 1;
                strong[t] = isStrong ? 1 : 0;
            }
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
        List<CandidateTerm> candidates = Candidates(Sorting.Order(weakness));
        double[] scores = Scores(candidates, fits);
        int[] order = Sorting.Order(scores);
        List<int[]> shortlist = [];
        for (int k = order.Length - 1; k >= 0 && shortlist.Count < Shortlist && scores[order[k]] > LeastScore; k--)
            shortlist.Add(candidates[order[k]].Term);
        if (shortlist.Count == 0)
            return false;
        int before = terms.Count;
        Append(shortlist);
        var selection = new ForwardSelection(gram, products, responses);
        Keep(selection.Admit(before, rows / LeastRowsPerTerm, rows, Threshold(candidates.Count)));
        return terms.Count > before;
    }

    // Every curve of one input; then, strongest parent first and within a budget, products with another input's line,
    // and with its gentlest curves.
    private List<CandidateTerm> Candidates(int[] parents)
    {
        List<CandidateTerm> candidates = [];
        HashSet<string> seen = [.. terms.Select(term => string.Join(' ', term))];
        const int Constant = 0;
        Offer([Constant], FirstCurve, Width, bases.Length * Width);
        Offer(parents, Line, Line, LineBudget);
        Offer(parents, FirstCurve, LastGentleCurve, CurveBudget);
        return candidates;

        void Offer(int[] among, int firstFunction, int lastFunction, int budget)
        {
            int limit = candidates.Count + budget;
            foreach (int parent in among)
            {
                if (terms[parent].Length >= MostFactors)
                    continue;
                for (int input = 0; input < bases.Length && candidates.Count < limit; input++)
                {
                    if (Array.Exists(terms[parent], factor => factor / Width == input))
                        continue;
                    int last = Math.Min(lastFunction, bases[input].Size - 1);
                    for (int function = firstFunction; function <= last; function++)
                        OfferProduct(parent, input * Width + function);
                }
            }
        }

        void OfferProduct(int parent, int factor)
        {
            int[] term = [.. terms[parent], factor];
            Array.Sort(term);
            if (seen.Add(string.Join(' ', term)))
                candidates.Add(new(parent, factor, term));
        }
    }

    // The largest over the responses of (Σ residual·term)² / Σ (residual·term)², which uneven variance and outliers do
    // not inflate.
    private double[] Scores(List<CandidateTerm> candidates, PenalisedFit[] fits)
    {
        int count = candidates.Count;
        double[] sums = table.Sum(terms, 2 * count * fits.Length, (block, sum) =>
        {
            Span<double> residual = block.Scratch.Row(0);
            Span<double> weighted = block.Scratch.Row(1);
            Span<double> product = block.Scratch.Row(2);
            for (int r = 0; r < fits.Length; r++)
            {
                if (responses[r].IsSettled(fits[r].ResidualVariance * rows))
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
        {
            double score = sums[2 * at] * sums[2 * at] / (sums[2 * at + 1] + double.Epsilon);
            scores[at % count] = Math.Max(scores[at % count], score);
        }
        return scores;
    }

    // Adds terms, with their sums of products with every term and response.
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
        gram = Matrix.Of(size, size, (a, b) => Product(Math.Max(a, b), Math.Min(a, b)));
        products = Matrix.Of(responses.Length, size, (r, t) => t < before ? products[r, t] : NewSum(t, size + r));

        double Product(int later, int earlier) => later < before ? gram[later, earlier] : NewSum(later, earlier);
        double NewSum(int term, int column) => sums[(term - before) * width + column];
    }

    private void Keep(List<int> kept)
    {
        terms = kept.ConvertAll(t => terms[t]);
        gram = Matrix.Of(kept.Count, kept.Count, (a, b) => gram[kept[a], kept[b]]);
        products = Matrix.Of(responses.Length, kept.Count, (r, t) => products[r, kept[t]]);
    }

    private sealed record CandidateTerm(int Parent, int Factor, int[] Term);
}
