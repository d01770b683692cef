using Ripen.Numerics;

namespace Ripen.Value;

/// <summary>How the value of further follow-up is computed.</summary>
public enum EvsiMethod
{
    /// <summary>A penalised spline of net benefit on the new events and time at risk. It works for any draws.</summary>
    Regression,

    /// <summary>Each simulated data set's exact posterior, by quadrature or, above three parameters, importance sampling.</summary>
    Nested,

    /// <summary>Each simulated data set's posterior by Hamiltonian Monte Carlo, with bridge sampling for the models' weights: a slow cross-check.</summary>
    Mcmc,
}

/// <summary>More patients, split evenly between the arms and entering evenly from now.</summary>
/// <param name="Patients">Their total number.</param>
/// <param name="Over">How long recruitment takes.</param>
public sealed record Recruitment(int Patients, double Over);

/// <summary>What further follow-up involves, and whom it would serve. Times and rates are in the trial's unit.</summary>
public sealed record Research
{
    /// <summary>How its value is computed.</summary>
    public EvsiMethod Method { get; init; }

    /// <summary>The rate at which patients drop out; none by default.</summary>
    public Distribution Dropout { get; init; } = 0;

    /// <summary>Further recruitment, if any.</summary>
    public Recruitment? Recruitment { get; init; }

    /// <summary>Whether only the recruits are observed, as in a wholly new trial.</summary>
    public bool NewTrial { get; init; }

    /// <summary>The patients whom the decision affects. Without them there is a value a patient, but no recommendation.</summary>
    public Population? Population { get; init; }

    /// <summary>What the research costs.</summary>
    public ResearchCost Cost { get; init; } = new();

    /// <summary>The time from the data cut to the new decision.</summary>
    public double Lag { get; init; }

    /// <summary>How many have been recruited by this time from now.</summary>
    internal double RecruitedBy(double time) => Recruitment is not { } more ? 0 : time >= more.Over ? more.Patients : more.Patients * time / more.Over;
}
