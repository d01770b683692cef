using Ripen.Fitting;
using Ripen.Numerics;

namespace Ripen.Economics;

/// <summary>The mean share of one arm's patients in each state, at some times.</summary>
internal sealed class StateShares
{
    private readonly double[] alive;
    private readonly double[]? progressionFree;
    private readonly double[]? onTreatment;

    /// <summary>Averages over at most so many draws, spread evenly through them all.</summary>
    public StateShares(ArmCurves curves, double[] times, int mostDraws)
    {
        DrawBlock?[] blocks = [curves.Overall, curves.Progression, curves.Treatment];
        CurveReader?[] readers = Array.ConvertAll(blocks, block => block?.Readers(times)());
        double[]?[] means = Array.ConvertAll(readers, reader => reader is null ? null : new double[times.Length]);
        var survival = new Matrix(readers.Length, Simd.Padded(times.Length));
        int used = Math.Min(mostDraws, curves.Count);
        for (int step = 0; step < used; step++)
        {
            for (int curve = 0; curve < readers.Length; curve++)
            {
                if (readers[curve] is not { } reader)
                    continue;
                reader.Read((int)((long)step * curves.Count / used));
                reader.Survival(0, survival.Row(curve));
                for (int i = 0; i < times.Length; i++)
                    means[curve]![i] += Math.Min(survival[curve, i], survival[0, i]) / used;
            }
        }
        alive = means[0]!;
        progressionFree = means[1];
        onTreatment = means[2];
    }

    public double[] Of(HealthState state) => state switch
    {
        HealthState.Alive => alive,
        HealthState.OnTreatment => onTreatment ?? throw Unknown("time on treatment"),
        HealthState.ProgressionFree => progressionFree ?? throw Unknown("progression"),
        _ => ArmOutcomes.Difference(alive, Of(HealthState.ProgressionFree)),
    };

    private static InputException Unknown(string endpoint) =>
        new($"No item of this model depends on {endpoint}, so its curves were not drawn.");
}
