using Ripen.Numerics;

namespace Ripen.Smoothing;

/// <summary>What a regression found.</summary>
/// <param name="Fitted">For each response, its conditional mean at every row. Each keeps its response's mean.</param>
/// <param name="DegreesOfFreedom">For each response, the effective number of coefficients.</param>
/// <param name="Method">The method's name, for tables.</param>
internal sealed record Smooth(double[][] Fitted, double[] DegreesOfFreedom, string Method)
{
    public const string MeanOnly = "mean";
    public const string OneSpline = "spline";
    public const string Tensor = "tensor spline";
    public const string Selected = "selected splines";

    /// <summary>The inputs that were left out, as constant or as linear functions of earlier ones.</summary>
    public int[] Dropped { get; init; } = [];
}

/// <summary>Estimates conditional means by penalised regression, with smoothness chosen by REML.</summary>
internal static class Smoother
{
    public const int MostTensorInputs = 4;

    /// <summary>Regresses each response on the inputs. All are columns of finite values, of one length.</summary>
    /// <param name="inputs">What explains the responses.</param>
    /// <param name="responses">What is explained.</param>
    /// <param name="execution">Threads and cancellation.</param>
    /// <param name="into">
    /// For up to <see cref="MostTensorInputs"/> inputs, arrays to take the fitted values, which may be the inputs
    /// themselves. Otherwise nothing is changed.
    /// </param>
    public static Smooth Fit(
        IReadOnlyList<double[]> inputs, IReadOnlyList<double[]> responses, Execution execution, double[][]? into = null)
    {
        var usable = new UsableInputs(inputs);
        Response[] targets = Response.Each(responses);
        Smooth smooth = usable.Columns.Count switch
        {
            0 => Means(targets, into ?? NewColumns(targets)),
            <= MostTensorInputs => new TensorSpline(usable.Columns, targets, targets).Fit(execution, into),
            _ => new SelectedSplines(usable.Columns, targets, execution).Fit(),
        };
        return smooth with { Dropped = usable.Dropped };
    }

    /// <summary>
    /// As <see cref="Fit"/>, then adds whatever clear pattern the residuals still hold along any one input. Several
    /// inputs get fewer knots each than one alone, so without this a sharp turn that one input shows could be lost on
    /// adding a second.
    /// </summary>
    public static Smooth FitClosely(
        IReadOnlyList<double[]> inputs,
        IReadOnlyList<double[]> responses,
        Execution execution)
    {
        Smooth smooth = Fit(inputs, responses, execution);
        if (inputs.Count - smooth.Dropped.Length < 2)
            return smooth;
        var residuals = new double[responses.Count][];
        for (int r = 0; r < residuals.Length; r++)
        {
            residuals[r] = responses[r].AsSpan().ToArray();
            Simd.AddScaled(residuals[r], -1, smooth.Fitted[r]);
        }
        Response[] guides = Response.Each(responses);
        foreach (double[] input in inputs)
        {
            if (UsableInputs.IsConstant(input))
                continue;
            Smooth rest = new TensorSpline([input], Response.Each(residuals), guides).Fit(execution);
            for (int r = 0; r < residuals.Length; r++)
            {
                if (!IsClear(rest.Fitted[r], residuals[r], rest.DegreesOfFreedom[r]))
                    continue;
                Simd.AddScaled(smooth.Fitted[r], 1, rest.Fitted[r]);
                Simd.AddScaled(residuals[r], -1, rest.Fitted[r]);
                smooth.DegreesOfFreedom[r] += rest.DegreesOfFreedom[r] - 1;
            }
        }
        return smooth;
    }

    /// <summary>
    /// Whether a pattern fitted to residuals is far more than chance would give, by a score test that allows for uneven
    /// variance.
    /// </summary>
    public static bool IsClear(double[] pattern, double[] residuals, double freedom)
    {
        double sum = 0;
        double squares = 0;
        for (int i = 0; i < pattern.Length; i++)
        {
            double product = pattern[i] * residuals[i];
            sum += product;
            squares += product * product;
        }

        // The score statistic (Σ product)²/Σ product² is about χ² on the fit's degrees of freedom under no pattern.
        // Twice its mean, plus this margin, is very seldom passed by chance.
        const double Margin = 15;
        return sum > 0 && sum * sum > (2 * freedom + Margin) * squares;
    }

    /// <summary>An array for each response's fitted values.</summary>
    public static double[][] NewColumns(Response[] responses) =>
        Array.ConvertAll(responses, static each => GC.AllocateUninitializedArray<double>(each.Values.Length));

    private static Smooth Means(Response[] responses, double[][] fitted)
    {
        var freedom = new double[responses.Length];
        for (int r = 0; r < responses.Length; r++)
        {
            fitted[r].AsSpan().Fill(responses[r].Mean);
            freedom[r] = 1;
        }
        return new(fitted, freedom, Smooth.MeanOnly);
    }
}

/// <summary>A column to be explained, with its mean and its sum of squares about the mean.</summary>
internal sealed class Response
{
    // A response with less than this share of its variance left needs no more terms.
    private const double Settled = 1e-4;

    private Response(double[] values)
    {
        Values = values;
        Mean = Statistics.Mean(values);
        double squares = Statistics.SquaresAbout(values, Mean);
        if (!double.IsFinite(squares))
            throw new ArgumentException("A response is not finite.", nameof(values));
        Squares = squares;
    }

    public double[] Values { get; }

    public double Mean { get; }

    public double Squares { get; }

    /// <summary>Whether this residual sum of squares is too small to be worth explaining.</summary>
    public bool IsSettled(double unexplained) => unexplained <= Settled * Squares;

    public static Response[] Each(IReadOnlyList<double[]> columns)
    {
        var responses = new Response[columns.Count];
        for (int r = 0; r < responses.Length; r++)
            responses[r] = new(columns[r]);
        return responses;
    }
}
