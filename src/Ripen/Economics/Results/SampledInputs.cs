using Ripen.Numerics;

namespace Ripen.Economics;

/// <summary>
/// Draws of a model's uncertain utilities, costs and shares. An input's draws follow from its name and the seed alone,
/// so scenarios share them.
/// </summary>
/// <param name="ledger">The model.</param>
/// <param name="count">The number of draws.</param>
/// <param name="random">Their source.</param>
/// <param name="earlier">As many draws from the same source, for another model.</param>
internal sealed class SampledInputs(Ledger ledger, int count, RandomSource random, SampledInputs? earlier = null)
{
    // Each draw's departure from the mean. Single precision halves their memory, and rounds far below their noise.
    private readonly Dictionary<EconomicInput, float[]> departures = ledger.UncertainInputs.ToDictionary(
        input => input,
        input => earlier?.Known(input) ?? Sample(input.Quantity, count, random.Fork(input.Name)));

    public bool AreFixed => departures.Count == 0;

    /// <summary>An arm's outcomes with the inputs drawn, from those with the inputs at their means.</summary>
    public ArmOutcomes Vary(int arm, ArmOutcomes atMeans, Func<Accrual, DrawnValues> accrued, double severityWeight)
    {
        double[][] copies = Array.ConvertAll(atMeans.Columns, column => column.AsSpan().ToArray());
        ArmOutcomes varied = atMeans.WithColumns(copies);
        using var spare = new SpareArrays();
        double[] change = spare.Take(count);
        foreach (Term term in ledger.TermsIn(arm))
        {
            float[]? amounts = departures.GetValueOrDefault(term.Amount);
            float[]? shares = departures.GetValueOrDefault(term.Share);
            if (amounts is null && shares is null)
                continue;

            // change = (amount × share − their means' product) × accrued. Its expectation is 0, as the three are
            // independent; centring its draws there keeps their noise from changing which option is best.
            double meanAmount = term.Amount.Quantity.Mean;
            double meanShare = term.Share.Quantity.Mean;
            Array.Clear(change);
            term.AddTo(change, 1, accrued);
            for (int draw = 0; draw < count; draw++)
            {
                double amount = meanAmount + (amounts?[draw] ?? 0);
                double share = meanShare + (shares?[draw] ?? 0);
                change[draw] *= amount * share - meanAmount * meanShare;
            }
            double error = Statistics.Mean(change);
            foreach (ref double each in change.AsSpan())
                each -= error;
            foreach (Posting posting in Ledger.Postings(term, varied, severityWeight))
                Simd.AddScaled(posting.Column, posting.Factor, change);
        }
        return varied;
    }

    private static float[] Sample(Distribution quantity, int count, RandomSource random)
    {
        using var spare = new SpareArrays();
        double[] values = spare.Take(count);
        for (int draw = 0; draw < count; draw++)
            values[draw] = quantity.Sample(random);
        var departures = new float[count];
        SingleMath.Narrow(values, -Statistics.Mean(values), departures);
        return departures;
    }

    private float[]? Known(EconomicInput input)
    {
        bool IsSame(EconomicInput own) => own.Name == input.Name && own.Quantity.IsSameAs(input.Quantity);
        return departures.Keys.FirstOrDefault(IsSame) is { } same ? departures[same] : null;
    }
}
