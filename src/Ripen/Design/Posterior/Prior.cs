using Ripen.Numerics;
using static Ripen.Numerics.Simd;

namespace Ripen.Design;

/// <summary>One parameter's analysis prior, with the map from an unbounded working value onto the prior's support.</summary>
internal sealed class Prior
{
    private const double ConflictTail = 0.0025;

    private readonly bool squared;

    // Whether the prior allows every value that the model does, so that the working value is the parameter or its log.
    private readonly bool plain;
    private readonly double low;
    private readonly double high;
    private readonly double width;

    // The default priors are most of a draw's cost unless they run on lanes. The inverse gamma is the gamma's log reflected, so its shape is negative.
    private readonly double gammaShape;
    private readonly double gammaRate;

    private Prior(string name, Distribution law, bool positive)
    {
        (Name, Law, squared) = (name, law, name.EndsWith("variance", StringComparison.Ordinal));
        (low, high) = (positive ? Math.Max(0, law.Support.Low) : law.Support.Low, law.Support.High);
        plain = double.IsInfinity(high) && (positive || double.IsInfinity(low));
        if (law is GammaDistribution or InverseGammaDistribution)
            (gammaShape, gammaRate) = (law is GammaDistribution ? law.Parameters[0] : -law.Parameters[0], law.Parameters[1]);
        if (law.IsFixed)
            throw new InputException($"The prior of {name} is the number {law}, but it must be a distribution, such as {{gamma: [10, 0.1]}}.");
        if (positive && law.Cdf(0) > 0.999)
            throw new InputException($"The prior of {name} is {law}, but it must allow values above zero.");
        width = (Working(Quantile(0.84), 1, out _) - Working(Quantile(0.16), 1, out _)) / 2;
    }

    public string Name { get; }

    public Distribution Law { get; }

    /// <summary>Whether the prior spreads over orders of magnitude, as gamma(0.1, 0.001) does.</summary>
    public bool IsVagueInLog => double.IsFinite(low) && !(width < 1.5);

    /// <summary>The priors of an arm (0 is the control): its own, else those of both arms, else Tables 1 and 2 of Beavers and Stamey.</summary>
    public static Prior[] Of(AnalysisPlan plan, int arm)
    {
        bool normal = plan.Model == CostModel.NormalNormal;
        Distribution vague = normal ? Distribution.Normal(0, 100) : Distribution.Gamma(0.1, 0.1), money = normal ? vague : Distribution.Gamma(10, 0.1);
        string[] names = plan.Model.Names();
        Prior[] priors =
        [
            normal ? new("variance", Distribution.InverseGamma(0.01, 0.01), true) : new(names[0], vague, true),
            new(names[1], vague, !normal),
            normal ? new("cost-variance", Distribution.InverseGamma(0.001, 0.001), true) : new(names[2], vague, true),
            new(names[3], money, !normal),
            new(names[4], money, !normal),
        ];
        string[] defaults = Array.ConvertAll(priors, prior => prior.Name);
        foreach (IReadOnlyDictionary<string, Distribution>? given in new[] { plan.Priors, arm == 0 ? plan.ControlPriors : plan.TreatmentPriors })
        {
            foreach (string name in given?.Keys ?? [])
            {
                int index = Math.Max(Array.IndexOf(names, name), Array.IndexOf(defaults, name));
                if (index < 0)
                    throw new InputException($"There is a prior for \"{name}\", but the {Words.Key(plan.Model)} model takes them for {Words.List(names.Union(defaults))}.");
                if (name != names[index] && given!.ContainsKey(names[index]))
                    throw new InputException($"There are priors for both {name} and {names[index]}. Keep one.");
                priors[index] = new(name, given![name], !normal || index is Parameters.Spread or Parameters.Dispersion);
            }
        }
        return priors;
    }

    /// <summary>The parameter at these working values. The working value's log prior density is added to the total, up to a constant.</summary>
    public Lanes Value(Lanes working, ref Lanes logDensity)
    {
        Lanes x = working;
        if (gammaShape != 0)
        {
            x = Exp(working);
            logDensity += working * gammaShape - (gammaShape > 0 ? x : All(1) / x) * gammaRate;
            return squared ? Vector256.Sqrt(x) : x;
        }
        if (double.IsFinite(low))
        {
            x = Exp(working);
            logDensity += working;
            if (double.IsFinite(high))
            {
                logDensity -= Log1P(x) * 2;
                x = x / (x + All(1)) * (high - low);
            }
            x += All(low);
        }
        logDensity += Vector256.Create(Law.LogDensity(x[0]), Law.LogDensity(x[1]), Law.LogDensity(x[2]), Law.LogDensity(x[3]));
        return squared ? Vector256.Sqrt(x) : x;
    }

    /// <summary>A working value near this value of the parameter, and the working size of a small step from it.</summary>
    public double Working(double value, double step, out double workingStep)
    {
        if (double.IsInfinity(low))
        {
            workingStep = step;
            return value;
        }
        double x = squared ? value * value : value;
        workingStep = Math.Min(1, step / Math.Abs(value));
        return double.IsFinite(high)
            ? Special.Logit(Math.Clamp((x - low) / (high - low), 0.02, 0.98))
            : Math.Log(x > low ? x - low : step);
    }

    /// <summary>Whether data with this rough error in the working value, and not the prior, will shape the posterior.</summary>
    public bool YieldsTo(double error) => plain && !(width < 2 * error);

    /// <summary>The parameter's value at a quantile of the prior.</summary>
    public double Quantile(double probability)
    {
        double below = Law.Cdf(low), x = Law.Quantile(below + probability * (1 - below));
        return squared ? Math.Sqrt(x) : x;
    }

    /// <summary>Whether the value lies outside the prior's central 99.5%.</summary>
    public bool Doubts(double value)
    {
        double below = Law.Cdf(low), place = (Law.Cdf(squared ? value * value : value) - below) / (1 - below);
        return place is < ConflictTail or > 1 - ConflictTail;
    }

    /// <summary>
    /// How many standard errors a gamma prior that is meant to be vague moves an estimate, given the standard error of its log: that error times
    /// the slope of the log prior. It is 0 for other priors, which are taken to pull on purpose.
    /// </summary>
    public double UnmeantPull(double value, double logError) => gammaShape > 0 && IsVagueInLog ? Math.Abs(gammaShape - gammaRate * value) * logError : 0;

    public override string ToString() => $"{Name} {Law}";
}
