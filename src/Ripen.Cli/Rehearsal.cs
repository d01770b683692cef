using System.Runtime.CompilerServices;
using Ripen.Economics;
using Ripen.Fitting;
using Ripen.Trials;
using Ripen.Value;

namespace Ripen.Cli;

/// <summary>
/// Half of a short run goes on loading code, on one core. A spare core can load it sooner, by taking a toy trial through the library
/// while the arguments and files are read. Nothing is kept, and nothing waits for it.
/// </summary>
internal static class Rehearsal
{
    public static void Start(string[] arguments)
    {
        // The native program has no code to load.
        bool loadsCode = RuntimeFeature.IsDynamicCodeCompiled;
        bool hasSpareCore = Environment.ProcessorCount > 1 && Array.IndexOf(arguments, "--threads") < 0;
        if (loadsCode && hasSpareCore && arguments is ["evsi" or "fit" or "backtest", ..])
            new Thread(() => Run(arguments[0] == "evsi")) { IsBackground = true }.Start();
    }

    /// <summary>Fits and predicts, and perhaps values follow-up.</summary>
    public static void Run(bool withValue)
    {
        var patients = new Patient[24];
        for (int i = 0; i < patients.Length; i++)
            patients[i] = new(1 + i, i % 3 > 0, i % 2 == 0 ? "control" : "new");
        var alone = new Execution { Threads = 1 };
        var trial = Trial.Of(patients, TimeUnit.Months);
        var options = new FitOptions { Draws = Extrapolation.FewestDraws };
        CurveDraws draws = Extrapolation.Fit(trial, [Model.Gamma, Model.LogNormal], null, options, alone).Average();
        if (withValue)
            FollowUp.Value(draws, NetBenefit.LifeTime(60), [6], execution: alone);
        draws.Predict(60, [12], alone);
    }
}
