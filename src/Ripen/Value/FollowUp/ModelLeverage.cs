using Ripen.Economics;
using Ripen.Fitting;
using Ripen.Trials;

namespace Ripen.Value;

/// <summary>Finds any one model on which a verdict leans, by valuing the decision again without its draws.</summary>
internal sealed class ModelLeverage
{
    private const int MostRows = 10_000;

    // A model drives the result if it brings this share of the EVPI, and half as much again as its weight;
    // or if, without it, another option would lead by this share of the EVPI.
    private const double Telling = 0.3;

    private readonly List<Note> notes = [];
    private readonly List<string> drivers = [];

    public ModelLeverage(CurveDraws draws, double[][] benefits, bool independent)
    {
        ModelBlock[] blocks = [.. draws.Blocks.OfType<ModelBlock>()];
        if (blocks.All(block => block.Candidates.Count == 1))
            return;
        double[][] all = Array.ConvertAll(benefits, values => values.AsSpan(0, Math.Min(MostRows, draws.Count)).ToArray());
        InformationValue whole = ChoiceValue.Of(all, all, independent, fitted: false);
        int best = Decision.BestOf(Outcomes.Means(benefits));
        List<string> tipping = [];
        foreach (string model in blocks.SelectMany(block => block.Candidates).Where(candidate => candidate.Weight > 0.001).Select(candidate => candidate.Name).Distinct())
        {
            if (Without(model, blocks, all) is not { } rest)
                continue;
            InformationValue value = ChoiceValue.Of(rest, rest, independent, fitted: false);
            double[] means = Outcomes.Means(rest);
            int chosen = Decision.BestOf(means);
            double weight = blocks.Max(block => block.Candidates.FirstOrDefault(candidate => candidate.Name == model)?.Weight ?? 0);
            bool inflates = whole.Value - value.Value > Math.Max(Math.Max(Telling, 1.5 * weight) * whole.Value, 4 * (whole.StandardError + value.StandardError));
            if (inflates || means[chosen] - means[best] > Telling * whole.Value)
                AddDriver(model, blocks, draws.Trial, chosen == best ? null : draws.Trial.Arms[chosen].Name, value, whole);
            else if (chosen != best)
                tipping.Add(model);
        }
        if (tipping.Count > 0)
            notes.Add(Note.Warning($"Today's choice is too close to call: leaving out {Words.List(tipping, "or")} would make another option the best."));
    }

    public IReadOnlyList<Note> Notes => notes;

    /// <summary>The models that drive the result.</summary>
    public IReadOnlyList<string> Drivers => drivers;

    private void AddDriver(string model, ModelBlock[] blocks, Trial trial, string? otherBest, InformationValue without, InformationValue whole)
    {
        string weights = Words.List(blocks.SelectMany(block => block.Candidates.Where(candidate => candidate.Name == model).Select(candidate =>
            Words.Percent(candidate.Weight) + (block.Arms.Length == 1 ? $" in {trial.Arms[block.Arms[0]].Name}" : ""))));
        drivers.Add(model);
        notes.Add(Note.Warning($"The result leans on {model} (weight {weights}). Without it, {(otherBest is null ? "" : $"{otherBest} would be the best option today, and ")}"
            + $"perfect knowledge of the curves would be worth about {Words.Number(without.Value, 2)} instead of {Words.Number(whole.Value, 2)}. Judge whether its extrapolation is plausible."));
    }

    // The model's rows are replaced by the others in turn; null if too few others were drawn.
    private static double[][]? Without(string model, ModelBlock[] blocks, double[][] benefits)
    {
        double[][] rest = Array.ConvertAll(benefits, static values => values.AsSpan().ToArray());
        foreach (ModelBlock block in blocks)
        {
            bool[] dropped = [.. block.Candidates.Select(candidate => candidate.Name == model)];
            int[] kept = [.. Enumerable.Range(0, rest[0].Length).Where(row => !dropped[block.Choices[row]])];
            if (kept.Length < rest[0].Length / 20)
                return null;
            for (int row = 0, next = 0; row < rest[0].Length; row++)
            {
                int source = dropped[block.Choices[row]] ? kept[next++ % kept.Length] : row;
                foreach (int arm in block.Arms)
                    rest[arm][row] = benefits[arm][source];
            }
        }
        return rest;
    }
}
