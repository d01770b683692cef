using Ripen.Numerics;

namespace Ripen.Economics;

/// <summary>
/// Draws of a model's uncertain utilities, costs and shares. An input's draws follow from its name and the seed alone,
/// so scenarios share them.
/// </summary>
internal sealed class SampledInputs(Ledger ledger, int count, RandomSource random)
{
    private readonly Dictionary<EconomicInput, double[]> draws = ledger.UncertainInputs.ToDictionary(
        input => input,
        input => Sample(input.Quantity, count, random.Fork(input.Name)));

    public bool AreFixed => draws.Count == 0;

    /// <summary>An arm's outcomes with the inputs drawn, from those with the inputs at their means.</summary>
    public ArmOutcomes Vary(int arm, ArmOutcomes atMeans, Func<Accrual, double[]> accrued, double severityWeight)
    {
        double[][] copies = Array.ConvertAll(atMeans.Columns, column => column.AsSpan().ToArray());
        ArmOutcomes varied = atMeans.WithColumns(copies);
        var change = new double[count];
        foreach (Term term in ledger.TermsIn(arm))
        {
            double[]? amounts = draws.GetValueOrDefault(term.Amount);
            double[]? shares = draws.GetValueOrDefault(term.Share);
            if (amounts is null && shares is null)
                continue;

            // change = (amount × share − their means' product) × accrued. Its expectation is 0, as the three are
            // independent; centring its draws there keeps their noise from changing which option is best.
            double meanAmount = term.Amount.Quantity.Mean;
            double meanShare = term.Share.Quantity.Mean;
            Array.Clear(change);
            term.AddTo(change, 1, accrued);
            for (int draw = 0; draw < count; draw++)
                change[draw] *= (amounts?[draw] ?? meanAmount) * (shares?[draw] ?? meanShare) - meanAmount * meanShare;
            Shift(change, 0);
            foreach (Posting posting in Ledger.Postings(term, varied, severityWeight))
                Simd.AddScaled(posting.Column, posting.Factor, change);
        }
        return varied;
    }

    private static double[] Sample(Distribution quantity, int count, RandomSource random)
    {
        var values = new double[count];
        for (int draw = 0; draw < count; draw++)
            values[draw] = quantity.Sample(random);
        Shift(values, quantity.Mean);
        return values;
    }

    private static void Shift(double[] values, double mean)
    {
        double error = Statistics.Mean(values) - mean;
        for (int draw = 0; draw < values.Length; draw++)
            values[draw] -= error;
    }
}
