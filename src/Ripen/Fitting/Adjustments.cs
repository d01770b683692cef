using Ripen.Curves;
using Ripen.Trials;

namespace Ripen.Fitting;

/// <summary>
/// What turns the models' own curves into each arm's whole curve: first a comparator's hazard ratio, then waning
/// towards the control, then background mortality. None of these changes a fit or a weight, unless evidence reads the
/// result.
/// </summary>
internal sealed class Adjustments
{
    // By arm: for a comparator, the arm that it is set against and its ratio; otherwise null.
    private readonly Derivation?[] derivations;

    public Adjustments(Trial trial, FitOptions options)
    {
        Population = options.Background is null ? null : new(options.Background, trial);
        bool wanes = trial.Arms.Count > 1 && trial.Endpoint != Endpoint.Treatment;
        Waning = wanes ? options.Waning : null;
        derivations = new Derivation?[trial.Arms.Count];
        foreach (Comparator each in options.Comparators)
            derivations[trial.IndexOf(each.Name)] = new(VersusOf(each, trial), each.RatioFor(trial.Endpoint));
        for (int arm = 0; arm < derivations.Length; arm++)
            RequireFittedSource(arm, trial);

        IEnumerable<CurveInput> ratios = derivations.OfType<Derivation>().Select(derivation => derivation.Ratio);
        bool scalesMortality = Population is { Use: not BackgroundUse.None, HasRatio: true };
        IEnumerable<CurveInput> mortality = scalesMortality ? [Population!.Ratio] : [];
        StatedInputs = [.. ratios, .. Waning?.Inputs ?? [], .. mortality];
        Inputs = [.. StatedInputs.Where(input => !input.Quantity.IsFixed)];
    }

    public MatchedPopulation? Population { get; }

    /// <summary>Null where there is no control to wane towards, and for time on treatment.</summary>
    public Waning? Waning { get; }

    /// <summary>The comparators' ratios, the times of waning and the mortality ratio, whether fixed or not.</summary>
    public IReadOnlyList<CurveInput> StatedInputs { get; }

    /// <summary>The inputs that are uncertain.</summary>
    public IReadOnlyList<CurveInput> Inputs { get; }

    public bool HasComparators => Array.Exists(derivations, derivation => derivation is not null);

    /// <summary>The trial with an arm for each comparator.</summary>
    public static Trial WithComparators(Trial trial, IReadOnlyList<Comparator> comparators)
    {
        if (comparators.Count == 0)
            return trial;
        string[] controls = [.. comparators.Where(each => each.IsControl).Select(each => each.Name)];
        if (controls.Length > 1)
            throw new InputException($"The comparators {Words.List(controls)} cannot all be the control. Choose one.");

        bool IsThere(string name) => trial.Arms.Any(arm => arm.Name == name && !arm.HasPatients);
        IEnumerable<string> added = comparators.Select(comparator => comparator.Name).Where(name => !IsThere(name));
        return trial.WithEmptyArms(added, controls.FirstOrDefault());
    }

    /// <summary>Null for an arm with patients.</summary>
    public Derivation? DerivationOf(int arm) => derivations[arm];

    /// <summary>The arm with patients whose model gives this arm's curve: itself, unless it is a comparator.</summary>
    public int FittedArm(int arm) => derivations[arm] is { } derivation ? FittedArm(derivation.Versus) : arm;

    /// <summary>The arms with patients whose models this arm's whole curve reads, its own first.</summary>
    public int[] FittedArmsBehind(int arm) =>
        Waning is null || FittedArm(arm) == FittedArm(0) ? [FittedArm(arm)] : [FittedArm(arm), FittedArm(0)];

    /// <summary>
    /// An arm's curve before waning and background mortality; null if its model is not among those given.
    /// </summary>
    public Curve? Unwaned(int arm, Curve?[] own, InputValue valueOf)
    {
        if (derivations[arm] is not { } derivation)
            return own[arm];
        return Unwaned(derivation.Versus, own, valueOf) is { } baseline
            ? new ProportionalCurve(baseline, valueOf(derivation.Ratio))
            : null;
    }

    /// <summary>An arm's whole curve. It is waned only if the control's model is among those given.</summary>
    /// <param name="arm">The arm.</param>
    /// <param name="own">The models' own curves, by arm.</param>
    /// <param name="valueOf">Gives the inputs their values.</param>
    /// <param name="general">Stands in for the general population's curve, where many formulas share it.</param>
    public Curve Whole(int arm, Curve?[] own, InputValue valueOf, Curve? general = null)
    {
        Curve curve = Unwaned(arm, own, valueOf)!;
        if (arm > 0 && Waning is not null && Unwaned(0, own, valueOf) is { } control)
            curve = Waning.Apply(curve, control, valueOf);
        return Population?.Join(curve, valueOf, general) ?? curve;
    }

    private static int VersusOf(Comparator comparator, Trial trial)
    {
        try
        {
            return trial.IndexOf(comparator.Versus);
        }
        catch (InputException error)
        {
            string problem = $"The comparator \"{comparator.Name}\" needs an arm for `versus`.";
            throw new InputException($"{problem} {error.Message}", error);
        }
    }

    private void RequireFittedSource(int arm, Trial trial)
    {
        List<string> path = [];
        for (; derivations[arm] is { } derivation; arm = derivation.Versus)
        {
            string name = trial.Arms[arm].Name;
            if (path.Contains(name))
            {
                string[] others = [.. path.SkipWhile(each => each != name).Skip(1)];
                string by = others.Length == 0 ? "" : $", by way of {Words.List(others)}";
                throw new InputException(
                    $"The comparator \"{name}\" is set against itself{by}. Make `versus` an arm of the trial.");
            }
            path.Add(name);
        }
        if (!trial.Arms[arm].HasPatients)
            throw new InputException($"The arm \"{trial.Arms[arm].Name}\" has no patients, and is no comparator.");
    }

    /// <summary>The arm that a comparator is set against, and its hazard ratio.</summary>
    public sealed record Derivation(int Versus, CurveInput Ratio);
}
