using System.Runtime.Intrinsics;
using BenchmarkDotNet.Attributes;
using Ripen.Fitting;
using Ripen.Inference;
using Ripen.Numerics;
using Ripen.Smoothing;
using Ripen.Value.Futures;

namespace Ripen.Benchmarks;

/// <summary>The inner loops, each timed for one element, patient or row.</summary>
[MemoryDiagnoser]
public class Kernels
{
    private const int Size = 1024;
    private const int Rows = 100_000;

    private readonly double[] values = [.. Enumerable.Range(1, Size).Select(i => i / 256.0)];
    private readonly double[] results = new double[Size];
    private readonly double[] point = [0.1, 0.5];
    private readonly double[] gradient = new double[2];
    private readonly double[][] columns = [new double[Rows], new double[Rows], new double[Rows]];
    private readonly FormulaDensity weibull;
    private readonly StudyFuture future;
    private readonly Execution alone = new() { Threads = 1 };

    public Kernels()
    {
        Extrapolation fits = Extrapolation.Fit(SampleTrial.Of(2 * Size), [Model.Weibull]);
        weibull = new LogPosterior(Model.Weibull, fits.Fits[0].JointModel!, fits.Context).With();
        var newTrial = new Value.Research { Recruitment = new(2 * Size, 0), NewTrial = true };
        future = new(new([0], new(fits.Average()), newTrial, [48], new(1)));
        future.Simulate(0);
        var random = new RandomSource(1);
        for (int i = 0; i < Rows; i++)
        {
            columns[0][i] = random.Binomial(175, 0.2 + 0.4 * random.Uniform());
            columns[1][i] = 4000 - 11 * columns[0][i] + 50 * random.Normal();
            columns[2][i] = 3000 / columns[0][i] + random.Normal();
        }
    }

    [Benchmark(OperationsPerInvoke = Size)]
    public void Exp()
    {
        Span<Vector256<double>> from = Simd.AsLanes(values), to = Simd.AsLanes(results);
        for (int i = 0; i < from.Length; i++)
            to[i] = Simd.Exp(from[i]);
    }

    [Benchmark(OperationsPerInvoke = Size)]
    public void GammaTail()
    {
        var law = new LogGammaLaw(0.8);
        Span<Vector256<double>> from = Simd.AsLanes(values);
        Span<Vector256<double>> to = Simd.AsLanes(results);
        Span<Vector256<double>> deviates = stackalloc Vector256<double>[from.Length];
        for (int i = 0; i < from.Length; i++)
            deviates[i] = from[i] - Simd.All(2);
        law.LogTails(deviates, to);
    }

    [Benchmark(OperationsPerInvoke = Size)]
    public double WeibullGradient() => weibull.Evaluate(point, gradient);

    [Benchmark(OperationsPerInvoke = Size)]
    public void SimulateFuture() => future.Simulate(1);

    [Benchmark(OperationsPerInvoke = Rows)]
    public object TensorSpline() => Smoother.Fit(columns[..2], columns[2..], alone);
}
