using Ripen.Curves.Families;
using Ripen.Numerics.Formulas;

namespace Ripen.Curves;

/// <summary>How a parameter's working value, which may be any number, gives its natural one.</summary>
internal enum Link
{
    Identity,
    Log,
    Logit,
}

/// <summary>A parameter under flexsurv's name.</summary>
/// <param name="Name">Its name in results and priors.</param>
/// <param name="Link">Its working scale.</param>
/// <param name="UnidentifiedAboveSe">
/// The standard error on the working scale above which the data hardly identify it.
/// </param>
internal sealed record Parameter(string Name, Link Link, double UnidentifiedAboveSe = 2.5)
{
    public Expr Natural(Expr working) => Link switch
    {
        Link.Log => Expr.Exp(working),
        Link.Logit => 1 / (1 + Expr.Exp(-working)),
        _ => working,
    };

    public double Working(double natural) => Link switch
    {
        Link.Log => Math.Log(natural),
        Link.Logit => Numerics.Special.Logit(natural),
        _ => natural,
    };

    /// <summary>The log of the natural value's derivative in the working one.</summary>
    public Expr LogJacobian(Expr working) => Link switch
    {
        Link.Log => working,
        Link.Logit => working - 2 * Expr.LogAddExp(working, 0),
        _ => 0,
    };
}

/// <summary>A simpler family inside another, whose fit is a start for it.</summary>
/// <param name="Family">The simpler family.</param>
/// <param name="Embed">Its working parameters as the larger family's.</param>
/// <param name="EffectFactor">What its treatment and covariate effects are multiplied by; 1 if null.</param>
internal sealed record Nesting(
    Family Family, Func<double[], double[]> Embed, Func<double[], double>? EffectFactor = null);

/// <summary>A parametric family of curves. Its members take the parameters on their working scales.</summary>
/// <param name="name">As analysis files and results spell it.</param>
/// <param name="label">As people read it.</param>
/// <param name="parameters">In the order of the working values.</param>
internal abstract class Family(string name, string label, params Parameter[] parameters)
{
    /// <summary>
    /// The families that need nothing from the data. A line here is all that a new one needs beside its own file: the
    /// key that names it, its label in reports and its spreadsheet formula follow from the family itself.
    /// </summary>
    public static IReadOnlyList<Family> All { get; } =
    [
        new Exponential(),
        new Weibull(),
        new Gompertz(),
        new Gamma(),
        new LogNormal(),
        new LogLogistic(),
        new GeneralizedGamma(),
        new GeneralizedF(),
    ];

    public string Name { get; } = name;

    public string Label { get; } = label;

    public Parameter[] Parameters { get; } = parameters;

    /// <summary>The survival function in the natural parameters, for people to read.</summary>
    public abstract string Definition { get; }

    /// <summary>What a treatment or covariate effect is.</summary>
    public virtual Parameter Effect => new("timeRatio", Link.Log);

    public bool HasProportionalHazards => Effect == HazardRatio;

    public virtual IEnumerable<Nesting> Nested => [];

    protected static Parameter HazardRatio { get; } = new("hazardRatio", Link.Log);

    /// <summary>The parameter that an effect moves.</summary>
    protected abstract int Location { get; }

    public abstract Hazard At(Expr time, Expr[] working);

    /// <summary>Parameters whose curve is near the exponential with this log rate.</summary>
    public abstract double[] Start(double logRate);

    /// <summary>The parameters after an effect, given on its working scale.</summary>
    public virtual Expr[] Shifted(Expr[] working, Expr effect) =>
        With(working, Location, working[Location] + effect);

    /// <summary>The parameters of the same curve when every time is multiplied by a factor.</summary>
    public virtual Expr[] Stretched(Expr[] working, double logFactor) => Shifted(working, logFactor);

    /// <summary>
    /// 0 where the parameters give a proper curve up to the horizon, and −∞ elsewhere; null if they always do.
    /// </summary>
    public virtual Expr? Validity(Expr[] working, double horizon) => null;

    public Curve Curve(Expr[] working) => new Member(this, working);

    protected static Expr[] With(Expr[] working, int place, Expr value) =>
        [.. working[..place], value, .. working[(place + 1)..]];

    private sealed class Member(Family family, Expr[] working) : Curve
    {
        public override Hazard At(double[] times) => family.At(times, working);
    }
}
