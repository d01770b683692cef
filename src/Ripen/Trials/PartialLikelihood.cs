using Ripen.Numerics;

namespace Ripen.Trials;

/// <summary>
/// Cox's partial likelihood for one arm against the control, with late entry, case weights and Efron's treatment of
/// ties (Therneau and Grambsch 2000, sections 3.3 and 7.3). The covariate is 1 in the arm and 0 in the control.
/// </summary>
internal sealed class PartialLikelihood
{
    private readonly Arm arm;
    private readonly Arm control;
    private readonly double largestWeight;

    public PartialLikelihood(Arm arm, Arm control)
    {
        this.arm = arm;
        this.control = control;
        Patient[] both = [.. arm.Patients, .. control.Patients];
        largestWeight = both.Length == 0 ? 1 : Array.ConvertAll(both, static patient => patient.Weight).Max();
        IsWeighted = Array.Exists(both, patient => patient.Weight != largestWeight);

        RiskSet inArm = RiskSetOf(arm);
        RiskSet inControl = RiskSetOf(control);
        Times = Sorting.Distinct([.. inArm.Deaths, .. inControl.Deaths]);
        Steps = new Step[Times.Length];
        for (int i = 0; i < Times.Length; i++)
        {
            double time = Times[i];
            int deaths = inArm.DeathsAt(time) + inControl.DeathsAt(time);
            Steps[i] = new(deaths, Side.Of(inArm, time), Side.Of(inControl, time));
        }
    }

    /// <summary>Whether the weights differ, within the arms or between them.</summary>
    public bool IsWeighted { get; }

    /// <summary>The different times of death, in order.</summary>
    public double[] Times { get; }

    /// <summary>The deaths and those at risk at each of <see cref="Times"/>.</summary>
    public Step[] Steps { get; }

    /// <summary>
    /// A patient's weight as given, but for a factor that is common to both arms and changes nothing.
    /// </summary>
    public double WeightOf(Patient patient) => patient.Weight / largestWeight;

    /// <summary>
    /// The score and information at a hazard ratio, for a log hazard ratio that is a multiple of a function of time.
    /// </summary>
    /// <param name="ratio">The hazard ratio.</param>
    /// <param name="shape">That function at each of <see cref="Times"/>; by default 1.</param>
    public (double Score, double Information) At(double ratio, double[]? shape = null)
    {
        double score = 0;
        double information = 0;
        for (int i = 0; i < Steps.Length; i++)
        {
            double factor = shape?[i] ?? 1;
            (double expected, double variance) = Steps[i].Moments(ratio);
            score += factor * (Steps[i].Arm.Died - expected);
            information += factor * factor * variance;
        }
        return (score, information);
    }

    /// <summary>
    /// The robust variance of the score of <see cref="At"/>: Σ wᵢ²·rᵢ², over the score residuals (Lin and Wei 1989).
    /// </summary>
    public double RobustVariance(double ratio, double[]? shape = null) =>
        SquaredResiduals(arm, covariate: 1, ratio, shape) + SquaredResiduals(control, covariate: 0, ratio, shape);

    // r = ∫ shape·(x − x̄)·(dN − Y·ratioˣ·dΛ₀).
    private double SquaredResiduals(Arm side, int covariate, double ratio, double[]? shape)
    {
        var expectedBy = new double[Steps.Length + 1];
        var onDying = new double[Steps.Length];
        for (int i = 0; i < Steps.Length; i++)
        {
            double factor = shape?[i] ?? 1;
            (double ofSurvivor, double ofDeath) = Steps[i].Residuals(covariate, ratio);
            expectedBy[i + 1] = expectedBy[i] + factor * ofSurvivor;
            onDying[i] = factor * (ofDeath - ofSurvivor);
        }

        double sum = 0;
        foreach (Patient patient in side.Patients)
        {
            int first = Sorting.CountBelow(Times, Math.BitIncrement(patient.Entry));
            int end = Sorting.CountBelow(Times, Math.BitIncrement(patient.Time));
            if (first == end)
                continue;
            double residual = expectedBy[end] - expectedBy[first] + (patient.Event ? onDying[end - 1] : 0);
            double weighted = WeightOf(patient) * residual;
            sum += weighted * weighted;
        }
        return sum;
    }

    private RiskSet RiskSetOf(Arm side) =>
        new(side.Patients, IsWeighted ? Array.ConvertAll([.. side.Patients], WeightOf) : null);

    /// <summary>The total weights of one arm's patients who were at risk at a time, and who died then.</summary>
    public readonly record struct Side(double AtRisk, double Died)
    {
        public static Side Of(RiskSet risk, double time) => new(risk.WeightAtRisk(time), risk.WeightOfDeathsAt(time));
    }

    /// <summary>
    /// One time of death. Each of its tied deaths has their mean weight, and they leave the risk set by degrees.
    /// </summary>
    public readonly record struct Step(int Deaths, Side Arm, Side Control)
    {
        public double Died => Arm.Died + Control.Died;

        public double AtRisk => Arm.AtRisk + Control.AtRisk;

        /// <summary>The mean and variance of the weight of the arm's deaths.</summary>
        public (double Expected, double Variance) Moments(double ratio)
        {
            double expected = 0;
            double variance = 0;
            for (int k = 0; k < Deaths; k++)
            {
                double share = Risk(k, ratio).ShareInArm;
                expected += share;
                variance += share * (1 - share);
            }
            double meanWeight = Died / Deaths;
            return (meanWeight * expected, meanWeight * variance);
        }

        /// <summary>
        /// What this time adds to the score residual of a patient who outlived it, and of one who died.
        /// </summary>
        public (double OfSurvivor, double OfDeath) Residuals(int covariate, double ratio)
        {
            double ownRatio = covariate == 1 ? ratio : 1;
            double ofSurvivor = 0;
            double ofDeath = 0;
            for (int k = 0; k < Deaths; k++)
            {
                (double total, double share) = Risk(k, ratio);
                double hazard = ownRatio * (Died / Deaths) / total;
                double remaining = 1 - (double)k / Deaths;
                ofSurvivor -= (covariate - share) * hazard;
                ofDeath += (covariate - share) * (1.0 / Deaths - remaining * hazard);
            }
            return (ofSurvivor, ofDeath);
        }

        // The risk set once k of the tied deaths have happened.
        private (double Total, double ShareInArm) Risk(int k, double ratio)
        {
            double gone = (double)k / Deaths;
            double inArm = (Arm.AtRisk - gone * Arm.Died) * ratio;
            double total = inArm + Control.AtRisk - gone * Control.Died;
            return (total, inArm / total);
        }
    }
}
