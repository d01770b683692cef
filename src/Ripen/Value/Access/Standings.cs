using Ripen.Numerics;

namespace Ripen.Value;

/// <summary>
/// How the options stand at one look, in each future, as the terms of a regression for the gain from going on.
/// Going on costs the shortfall of the option given meanwhile, and pays if a rival overtakes the leader. That fades
/// with z = the rival's gap ÷ the spread of the gap's change by the last look. So the terms are
///   1, the shortfall, Σ spread·exp(−j·z) over the rivals for j = 1, 2, 4 and 8,
/// and with several rivals the greatest spread·exp(−2z), since their chances overlap.
/// </summary>
internal sealed class Standings
{
    private const int Decays = 4;
    private const int FirstDecay = 2;

    private readonly int meanwhile;
    private readonly double[] rows;

    // For each pair of options, the root mean square of the change in their gap.
    private readonly Matrix spreads;

    /// <param name="now">Each option's expected net benefit at this look, in each future.</param>
    /// <param name="atLastLook">The same at the last look.</param>
    /// <param name="meanwhile">The option that patients get while the plan goes on.</param>
    /// <param name="spare">Lends its arrays.</param>
    public Standings(double[][] now, double[][] atLastLook, int meanwhile, SpareArrays spare)
    {
        this.meanwhile = meanwhile;
        Options = now.Length;
        spreads = new(Options, Options);
        for (int option = 1; option < Options; option++)
        {
            for (int rival = 0; rival < option; rival++)
            {
                spreads[option, rival] = Spread(now, atLastLook, option, rival);
                spreads[rival, option] = spreads[option, rival];
                Scale = Math.Max(Scale, spreads[option, rival]);
            }
        }
        if (Scale == 0)
            Scale = 1;

        int futures = now[0].Length;
        Leaders = LeadersOf(now);
        Leads = spare.Take(futures);
        Width = FirstDecay + Decays + (Options > 2 ? 1 : 0);
        rows = spare.Take(futures * Width);
        var gaps = new double[Options];
        for (int i = 0; i < futures; i++)
        {
            for (int option = 0; option < Options; option++)
                gaps[option] = now[Leaders[i]][i] - now[option][i];
            Leads[i] = gaps[Leaders[i] == 0 ? 1 : 0];
            Describe(Leaders[i], gaps, Terms(i));
        }
    }

    public int Options { get; }

    /// <summary>The greatest spread, which is the unit of the terms.</summary>
    public double Scale { get; }

    /// <summary>The best option in each future.</summary>
    public int[] Leaders { get; }

    /// <summary>With two options, how far the leader is ahead.</summary>
    public double[] Leads { get; }

    /// <summary>The number of terms.</summary>
    public int Width { get; }

    public Span<double> Terms(int future) => rows.AsSpan(future * Width, Width);

    /// <summary>The option with the greatest expected net benefit in each future.</summary>
    public static int[] LeadersOf(double[][] benefits)
    {
        var leaders = new int[benefits[0].Length];
        for (int option = 1; option < benefits.Length; option++)
        {
            for (int i = 0; i < leaders.Length; i++)
            {
                if (benefits[option][i] > benefits[leaders[i]][i])
                    leaders[i] = option;
            }
        }
        return leaders;
    }

    /// <summary>The terms where each option is so far behind the leader.</summary>
    public void Describe(int leader, ReadOnlySpan<double> gaps, Span<double> terms)
    {
        terms.Clear();
        terms[0] = 1;
        terms[1] = gaps[meanwhile] / Scale;
        for (int rival = 0; rival < Options; rival++)
        {
            double spread = spreads[leader, rival];
            if (spread == 0)
                continue;
            double size = spread / Scale;
            double decay = Math.Exp(-gaps[rival] / spread);
            if (Options > 2)
                terms[^1] = Math.Max(terms[^1], size * decay * decay);
            for (int j = 0; j < Decays; j++)
            {
                terms[FirstDecay + j] += size * decay;
                decay *= decay;
            }
        }
    }

    private static double Spread(double[][] now, double[][] later, int option, int rival)
    {
        double squares = 0;
        for (int i = 0; i < now[0].Length; i++)
        {
            double change = later[option][i] - later[rival][i] - (now[option][i] - now[rival][i]);
            squares += change * change;
        }
        return Math.Sqrt(squares / now[0].Length);
    }
}
