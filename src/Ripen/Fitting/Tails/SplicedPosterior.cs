using Ripen.Curves;
using Ripen.Numerics;

namespace Ripen.Fitting;

/// <summary>
/// The posterior of a fitted tail beside those of the Kaplan-Meier curves. The likelihood factors, so they are
/// independent.
/// </summary>
internal sealed class SplicedPosterior(Posterior tail, SplicedStructure[] structures)
    : Posterior(ModeOf(tail.Mode, structures))
{
    public Posterior Tail => tail;

    public override int Dimension { get; } = structures.Sum(structure => structure.Dimension);

    public override Matrix Draw(int count, int replicate, RandomSource random)
    {
        Matrix tails = tail.Draw(count, replicate, random);
        static Distribution[] ChancesOf(SplicedStructure each) => [.. each.Heads.SelectMany(head => head.Chances)];
        Distribution[][] chances = Array.ConvertAll(structures, ChancesOf);
        var points = new Matrix(count, Dimension);
        for (int draw = 0; draw < count; draw++)
        {
            Span<double> source = tails.Row(draw);
            Span<double> target = points.Row(draw);
            for (int i = 0; i < structures.Length; i++)
            {
                int fitted = structures[i].Tail.Dimension;
                source[..fitted].CopyTo(target);
                for (int k = 0; k < chances[i].Length; k++)
                    target[fitted + k] = Math.Max(chances[i][k].Sample(random), CurveInput.Least);
                source = source[fitted..];
                target = target[structures[i].Dimension..];
            }
        }
        return points;
    }

    private static double[]? ModeOf(double[]? tailMode, SplicedStructure[] structures)
    {
        if (tailMode is null)
            return null;
        List<double> mode = [];
        foreach (SplicedStructure structure in structures)
        {
            mode.AddRange(tailMode[..structure.Tail.Dimension]);
            mode.AddRange(structure.Heads.SelectMany(head => head.Estimates));
            tailMode = tailMode[structure.Tail.Dimension..];
        }
        return [.. mode];
    }
}
