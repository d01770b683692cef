using Ripen.Numerics;

namespace Ripen.Smoothing;

/// <summary>Admits new terms to a regression one at a time, by Gaussian elimination on the sums of products.</summary>
internal sealed class ForwardSelection
{
    // A term with less than this share of its squares left is a combination of those already in.
    private const double Collinear = 1e-9;

    private readonly Matrix gram;
    private readonly Response[] responses;
    private readonly int terms;

    // The sums of products of the terms and then the responses, less what the admitted terms explain.
    private readonly Matrix rest;

    /// <param name="gram">X′X.</param>
    /// <param name="products">X′y, with one row for each response.</param>
    /// <param name="responses">The responses.</param>
    public ForwardSelection(Matrix gram, Matrix products, Response[] responses)
    {
        this.gram = gram;
        this.responses = responses;
        terms = gram.Rows;
        rest = new(terms + responses.Length, terms + responses.Length);
        for (int t = 0; t < terms; t++)
            gram.Row(t).CopyTo(rest.Row(t));
        for (int r = 0; r < responses.Length; r++)
        {
            rest[terms + r, terms + r] = responses[r].Squares;
            for (int t = 0; t < terms; t++)
            {
                rest[terms + r, t] = products[r, t];
                rest[t, terms + r] = products[r, t];
            }
        }
    }

    /// <summary>All the terms before the first new one, then the new ones whose F passes the threshold.</summary>
    public List<int> Admit(int firstNew, int mostNew, int rows, double threshold)
    {
        List<int> kept = [];
        int next = 0;
        while (next >= 0 && kept.Count < firstNew + mostNew)
        {
            kept.Add(next);
            if (IsIndependent(next))
                Eliminate(next, Math.Min(next, firstNew));
            next = kept.Count < firstNew ? kept.Count : Best(firstNew, rows - kept.Count, threshold);
        }
        return kept;
    }

    private bool IsIndependent(int term) => rest[term, term] > Collinear * gram[term, term];

    private void Eliminate(int term, int firstRow)
    {
        double[] pivot = rest.Row(term).ToArray();
        for (int row = firstRow; row < rest.Rows; row++)
            Simd.AddScaled(rest.Row(row), -pivot[row] / pivot[term], pivot);
    }

    // The term with the greatest F = (x′y)²/x′x ÷ (y′y/freedom) for any response, or −1 if none passes.
    private int Best(int firstNew, int freedom, double threshold)
    {
        int best = -1;
        double greatest = threshold;
        for (int t = firstNew; t < terms; t++)
        {
            if (!IsIndependent(t))
                continue;
            for (int r = 0; r < responses.Length; r++)
            {
                int y = terms + r;
                double f = rest[t, y] * rest[t, y] / rest[t, t] / (rest[y, y] / freedom);
                if (f > greatest && !responses[r].IsSettled(rest[y, y]))
                {
                    best = t;
                    greatest = f;
                }
            }
        }
        return best;
    }
}
