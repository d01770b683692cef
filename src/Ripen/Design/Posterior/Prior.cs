using Ripen.Numerics;
using static Ripen.Numerics.Simd;

namespace Ripen.Design;

/// <summary>One parameter's analysis prior, with the map from an unbounded working value onto its support.</summary>
internal sealed class Prior
{
    /// <summary>A value with less than this share of the prior beyond it conflicts with the prior.</summary>
    public const double ConflictTail = 0.0025;

    // A prior whose log has a greater sd than this spreads over orders of magnitude.
    private const double VagueWidth = 1.5;

    // A starting value is kept this share of a bounded support away from its ends.
    private const double Margin = 0.02;

    // Whether the law is that of the parameter's square.
    private readonly bool squared;

    // Whether the prior allows every value that the model does, so that the working value is the parameter or its log.
    private readonly bool plain;
    private readonly double low;
    private readonly double high;

    // Half the central 68% of the working value: its sd, were it normal.
    private readonly double width;

    // The default priors are most of a draw's cost unless they run on lanes. The log of an inverse gamma is that of
    // a gamma reflected, so its shape is held as negative. Other laws have 0.
    private readonly double gammaShape;
    private readonly double gammaRate;

    public Prior(string name, Distribution law, bool positive)
    {
        if (law.IsFixed)
        {
            throw new InputException($"The prior of {name} is the number {law}, "
                + "but it must be a distribution, such as {gamma: [10, 0.1]}.");
        }
        if (positive && law.Cdf(0) > 0.999)
            throw new InputException($"The prior of {name} is {law}, but it must allow values above zero.");

        Name = name;
        Law = law;
        squared = name is "variance" or "cost-variance";
        low = positive ? Math.Max(0, law.Support.Low) : law.Support.Low;
        high = law.Support.High;
        plain = double.IsInfinity(high) && (positive || double.IsInfinity(low));
        if (law is GammaDistribution or InverseGammaDistribution)
        {
            gammaShape = law is GammaDistribution ? law.Parameters[0] : -law.Parameters[0];
            gammaRate = law.Parameters[1];
        }
        width = (Working(Quantile(0.84), 1, out _) - Working(Quantile(0.16), 1, out _)) / 2;
    }

    public string Name { get; }

    public Distribution Law { get; }

    /// <summary>Whether it is a default that was scaled to the design or the data.</summary>
    public bool IsScaled { get; init; }

    /// <summary>Whether the prior spreads over orders of magnitude, as gamma(0.1, 0.001) does.</summary>
    public bool IsVagueInLog => double.IsFinite(low) && !(width < VagueWidth);

    /// <summary>
    /// The parameter at these working values w. The log prior density of w, which is log p(x) + log |dx/dw| up to a
    /// constant, is added to the total.
    /// </summary>
    public Lanes Value(Lanes working, ref Lanes logDensity)
    {
        Lanes x = working;
        if (gammaShape != 0)
        {
            // With x = exp(w), the gamma gives shape·w − rate·x, and the inverse gamma −shape·w − scale/x.
            x = Exp(working);
            logDensity += working * gammaShape - (gammaShape > 0 ? x : All(1) / x) * gammaRate;
            return squared ? Vector256.Sqrt(x) : x;
        }
        if (double.IsFinite(low))
        {
            // x = low + exp(w), or between two bounds x = low + (high − low)·exp(w)/(1 + exp(w)).
            x = Exp(working);
            logDensity += working;
            if (double.IsFinite(high))
            {
                logDensity -= Log1P(x) * 2;
                x = x / (x + All(1)) * (high - low);
            }
            x += All(low);
        }
        logDensity += Vector256.Create(
            Law.LogDensity(x[0]), Law.LogDensity(x[1]), Law.LogDensity(x[2]), Law.LogDensity(x[3]));
        return squared ? Vector256.Sqrt(x) : x;
    }

    /// <summary>A working value near this value of the parameter, and the working size of a step from it.</summary>
    public double Working(double value, double step, out double workingStep)
    {
        if (double.IsInfinity(low))
        {
            workingStep = step;
            return value;
        }
        double x = squared ? value * value : value;
        workingStep = Math.Min(1, step / Math.Abs(value));
        if (double.IsFinite(high))
            return Special.Logit(Math.Clamp((x - low) / (high - low), Margin, 1 - Margin));
        return Math.Log(x > low ? x - low : step);
    }

    /// <summary>Whether data with this rough error in the working value will outweigh the prior.</summary>
    public bool YieldsTo(double error) => plain && !(width < 2 * error);

    /// <summary>The parameter's value at a quantile of the prior.</summary>
    public double Quantile(double probability)
    {
        double cutOff = Law.Cdf(low);
        double x = Law.Quantile(cutOff + probability * (1 - cutOff));
        return squared ? Math.Sqrt(x) : x;
    }

    /// <summary>
    /// Whether the value lies outside the prior's central 99.5%. A scaled prior sets only an order of magnitude, so
    /// no value is too small for it.
    /// </summary>
    public bool Doubts(double value)
    {
        double cutOff = Law.Cdf(low);
        double below = (Law.Cdf(squared ? value * value : value) - cutOff) / (1 - cutOff);
        return below > 1 - ConflictTail || (below < ConflictTail && !IsScaled);
    }

    /// <summary>
    /// How many standard errors a gamma prior that is meant to be vague moves an estimate: the standard error of its
    /// log, times the slope of the log prior, |shape − rate·value|. Other priors are taken to pull on purpose.
    /// </summary>
    public double UnmeantPull(double value, double logError) =>
        gammaShape > 0 && IsVagueInLog ? Math.Abs(gammaShape - gammaRate * value) * logError : 0;

    public override string ToString() => IsScaled
        ? $"{Name} {Law.Name}({Words.Number(Law.Parameters[0])}, {Words.Number(Law.Parameters[1])})"
        : $"{Name} {Law}";
}
