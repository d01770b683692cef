namespace Ripen.Numerics;

/// <summary>Roots of functions of one number.</summary>
internal static class Roots
{
    /// <summary>
    /// Where a rising function crosses zero, searching outwards from a guess; infinite if it never does.
    /// </summary>
    public static double OfRising(Func<double, double> function, double guess, double step = 1)
    {
        double low = guess - step;
        double high = guess + step;
        for (; function(low) > 0; step *= 2)
        {
            high = low;
            low -= step;
            if (double.IsInfinity(low))
                return low;
        }
        for (; function(high) < 0; step *= 2)
        {
            low = high;
            high = high + step;
            if (double.IsInfinity(high))
                return high;
        }
        return Between(function, low, high);
    }

    /// <summary>
    /// A root between two points where the function has opposite signs, by false position (Illinois) guarded with
    /// bisection.
    /// </summary>
    public static double Between(Func<double, double> function, double a, double b)
    {
        double atA = function(a);
        double atB = function(b);
        if (atA == 0)
            return a;
        const int MostSteps = 400;
        const double Rounding = 4e-16;
        for (int step = 0; step < MostSteps && atB != 0; step++)
        {
            if (!(Math.Abs(b - a) > Rounding * (Math.Abs(a) + Math.Abs(b))))
                break;
            double next = b - atB * (b - a) / (atB - atA);
            if (step % 4 == 3 || !(next > Math.Min(a, b) && next < Math.Max(a, b)))
                next = 0.5 * (a + b);
            double atNext = function(next);
            bool sameSideAsB = (atNext < 0) == (atB < 0);
            if (sameSideAsB)
            {
                // The Illinois rule: halving the value at an end that is kept draws the next step towards it.
                atA /= 2;
            }
            else
            {
                a = b;
                atA = atB;
            }
            b = next;
            atB = atNext;
        }
        return b;
    }
}
