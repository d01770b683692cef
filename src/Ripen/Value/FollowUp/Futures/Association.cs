using Ripen.Numerics;
using Ripen.Trials;
using Floats = System.Runtime.Intrinsics.Vector256<float>;

namespace Ripen.Value.Futures;

/// <summary>A Clayton copula between a patient's times on two endpoints.</summary>
/// <param name="Leading">The endpoint that is simulated first.</param>
/// <param name="Following">The endpoint that is simulated given it.</param>
/// <param name="Theta">The copula's parameter.</param>
/// <param name="IsEstimated">False where the endpoints' patients are not linked, so that it is assumed.</param>
internal sealed record Association(Endpoint Leading, Endpoint Following, double Theta, bool IsEstimated)
{
    private const int MostPairedPatients = 1500;
    private const double LeastTheta = 0.05;
    private const double MostTheta = 30;

    // Kendall's tau of 2/3. A strong link is the cautious choice, since it leaves the second endpoint little to add.
    private const double AssumedTheta = 4;

    public double KendallsTau => Theta / (Theta + 2);

    /// <summary>Oakes (1982): among pairs whose order is known on both endpoints, the odds of agreeing are θ + 1.</summary>
    public static Association Of(Trial trial, int arm, Endpoint leading, Endpoint following)
    {
        bool leadingIsLinked = leading == Endpoint.Overall || trial.IsLinked(leading);
        if (!leadingIsLinked || !trial.IsLinked(following))
            return new(leading, following, AssumedTheta, IsEstimated: false);

        IReadOnlyList<Patient> all = trial.Arms[arm].Patients;
        int step = (all.Count + MostPairedPatients - 1) / MostPairedPatients;
        Patient[] some = [.. all.Where((_, i) => i % step == 0)];
        Outcome[] first = Array.ConvertAll(some, patient => patient.OutcomeOf(leading)!);
        Outcome[] second = Array.ConvertAll(some, patient => patient.OutcomeOf(following)!);
        double agree = 0.5;
        double differ = 0.5;
        for (int i = 0; i < some.Length; i++)
        {
            for (int j = 0; j < i; j++)
            {
                int product = Order(first[i], first[j]) * Order(second[i], second[j]);
                agree += product > 0 ? 1 : 0;
                differ += product < 0 ? 1 : 0;
            }
        }
        return new(leading, following, Math.Clamp(agree / differ - 1, LeastTheta, MostTheta), IsEstimated: true);
    }

    /// <summary>Turns independent unit exponentials into ones that are coupled to the leading endpoint's.</summary>
    public void Couple(float[] leading, float[] independent)
    {
        // The copula's conditional law, on the scale of cumulative hazards, with X leading and E independent:
        //   Y = X + log(exp(−θ·X) + exp(θ·E/(1 + θ)) − 1)/θ.
        const float Least = 1e-7f;
        float theta = (float)Theta;
        Span<Floats> x = Singles.AsLanes(leading);
        Span<Floats> e = Singles.AsLanes(independent);
        Floats least = Vector256.Create(Least);
        for (int i = 0; i < e.Length; i++)
        {
            Floats excess = SingleMath.Exp(e[i] * (theta / (1 + theta))) - Vector256.Create(1f);
            Floats sum = Singles.Max(SingleMath.Exp(x[i] * -theta) + excess, least);
            e[i] = Singles.Max(x[i] + Singles.Log(sum) * (1 / theta), least);
        }
    }

    // −1 if the first is known to come first, 1 if the second is, and 0 if censoring hides the order.
    private static int Order(Outcome first, Outcome second)
    {
        if (first.Time < second.Time && first.Event)
            return -1;
        return second.Time < first.Time && second.Event ? 1 : 0;
    }
}
