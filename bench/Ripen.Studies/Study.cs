using Ripen.Numerics;

namespace Ripen.Studies;

/// <summary>A simulation study, which prints its results as Markdown tables.</summary>
/// <param name="Name">The word that chooses it on the command line.</param>
/// <param name="Question">What it measures.</param>
/// <param name="Replicates">How many data sets a scenario has, unless the command line says otherwise.</param>
/// <param name="Run">Runs it with that many.</param>
internal sealed record Study(string Name, string Question, int Replicates, Action<int> Run)
{
    public static IReadOnlyList<Study> All { get; } =
    [
        new("change-count", "How often is the right number of changes in a hazard found?", 500, ChangeCountStudy.Run),
        new("change-count-300", "And with 300 patients?", 200, ChangeCountStudy.RunAt300),
        new("effect-change", "How well is the gain from a delayed or lost treatment effect recovered?", 100, EffectChangeStudy.Run),
        new("effect-change-paired", "And if both arms are given the same random numbers?", 60, EffectChangeStudy.RunPaired),
        new("ades", "Do the three methods of value of information give the Ades model's exact values, with honest errors?", 100, AdesStudy.Run),
        new("follow-up", "Is the default EVSI the exact one, in many designs, with honest errors?", 6, FollowUpStudy.Run),
        new("coverage", "How often do 95% limits hold the truth, under each kind of inference?", 200, Coverage.Run),
        new("biased-experts", "When does a biased expert still improve an extrapolation?", 50, BiasedExperts.Run),
    ];

    /// <summary>For the work within one replicate, since the replicates already fill the cores.</summary>
    public static Execution OneThread { get; } = new() { Threads = 1 };

    /// <summary>Runs a scenario's replicates in parallel, each with a random stream that depends on the scenario's name and its own number alone.</summary>
    public static T[] Replicate<T>(string scenario, int replicates, Func<RandomSource, T> simulate)
    {
        RandomSource random = new RandomSource(1).Fork(scenario);
        var results = new T[replicates];
        Execution.Default.For(null, replicates, i => results[i] = simulate(random.Fork(i)));
        return results;
    }

    public static void Header(params string[] columns)
    {
        Console.WriteLine();
        Row(columns);
        Console.WriteLine($"|{string.Concat(columns.Select(_ => "---|"))}");
    }

    public static void Row(params object[] cells) => Console.WriteLine($"| {string.Join(" | ", cells)} |");
}
