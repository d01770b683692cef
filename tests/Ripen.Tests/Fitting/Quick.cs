using Ripen.Evidence;
using Ripen.Fitting;
using Ripen.Trials;

namespace Ripen.Tests.Fitting;

/// <summary>Short ways to fit with few draws and read the result.</summary>
internal static class Quick
{
    public static Extrapolation Fit(Trial trial, IEnumerable<Model> models, FitOptions? options = null, params EvidenceSource[] evidence) =>
        Extrapolation.Fit(trial, models, evidence, options is null || options.Draws == new FitOptions().Draws ? (options ?? new()) with { Draws = 200 } : options);

    public static double Value(this ModelFit fit, string parameter) => fit.Parameters.Single(each => each.Name == parameter).Estimate.Value;

    /// <summary>The average's prediction for the control, with a horizon of 10.</summary>
    public static Estimate Predicted(this Extrapolation fits, Quantity quantity, params double[] times) =>
        fits.Average().Predict(10, times).First(each => each.Quantity == quantity).Estimate;

    public static string Said(this IEnumerable<Note> notes) => string.Join('\n', notes.Select(note => note.Text));
}
