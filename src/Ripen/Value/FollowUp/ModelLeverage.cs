using Ripen.Economics;
using Ripen.Fitting;
using Ripen.Trials;

namespace Ripen.Value;

/// <summary>Finds any one model on which a verdict leans, by valuing the decision again without its draws.</summary>
internal sealed class ModelLeverage
{
    private const int MostDraws = 10_000;
    private const double LeastWeight = 0.001;

    // Without a model, at least this share of the draws must be left.
    private const double LeastShareLeft = 0.05;

    // A model drives the result if it brings this share of the EVPI, and so many times its weight, beyond so many
    // standard errors; or if, without it, another option would lead by this share of the EVPI.
    private const double InfluentialShare = 0.3;
    private const double TimesItsWeight = 1.5;
    private const double StandardErrors = 4;

    private readonly List<Note> notes = [];
    private readonly List<string> drivers = [];
    private readonly CurveDraws draws;
    private readonly double[][] benefits;
    private readonly bool areIndependent;

    /// <param name="draws">The draws of overall survival.</param>
    /// <param name="allBenefits">Each arm's net benefit at each of them.</param>
    /// <param name="areIndependent">Whether the arms' draws are independent.</param>
    /// <param name="execution">Threads and cancellation.</param>
    public ModelLeverage(CurveDraws draws, double[][] allBenefits, bool areIndependent, Execution execution)
    {
        this.draws = draws;
        this.areIndependent = areIndependent;
        benefits = Array.ConvertAll(allBenefits, values => values[..Math.Min(MostDraws, draws.Count)]);
        if (draws.Posteriors.All(block => block.Candidates.Count == 1))
            return;

        InformationValue whole = new Choice(benefits, areIndependent).PerfectValue();
        int best = Decision.BestOf(Outcomes.Means(allBenefits));
        List<Mention> tipping = [];
        string[] names = [.. Models.Where(model => model.Weight > LeastWeight).Select(model => model.Name).Distinct()];
        var choices = new Choice?[names.Length];
        var values = new InformationValue?[names.Length];
        execution.For(null, names.Length, i =>
        {
            choices[i] = Without(names[i]);
            values[i] = choices[i]?.PerfectValue();
        });
        foreach ((int i, string model) in names.Index())
        {
            if (choices[i] is not { } rest || values[i] is not { } value)
                continue;
            bool overturns = rest.Means[rest.Best] - rest.Means[best] > InfluentialShare * whole.Value;
            if (overturns || Inflates(model, whole, value))
                AddDriver(model, rest.Best == best ? null : draws.Trial.Arms[rest.Best], value, whole);
            else if (rest.Best != best)
                tipping.Add(Mention.Model(model));
        }
        if (tipping.Count > 0)
        {
            notes.Add(Note.Warning($"Today's choice is too close to call: leaving out {Phrase.List(tipping, "or")} "
                + $"would make another option the best."));
        }
    }

    public IReadOnlyList<Note> Notes => notes;

    /// <summary>The models that drive the result.</summary>
    public IReadOnlyList<string> Drivers => drivers;

    private IEnumerable<Candidate> Models => draws.Posteriors.SelectMany(block => block.Candidates);

    private bool Inflates(string name, InformationValue whole, InformationValue without)
    {
        double weight = Models.Where(model => model.Name == name).Max(model => model.Weight);
        double brought = whole.Value - without.Value;
        return brought > Math.Max(InfluentialShare, TimesItsWeight * weight) * whole.Value
            && brought > StandardErrors * (whole.StandardError + without.StandardError);
    }

    private void AddDriver(string name, Arm? otherBest, InformationValue without, InformationValue whole)
    {
        List<Phrase> weights = [];
        foreach (ModelBlock block in draws.Posteriors)
        {
            if (block.Candidates.FirstOrDefault(model => model.Name == name) is not { } own)
                continue;
            string weight = Words.Percent(own.Weight);
            Mention arm = Mention.Name(draws.Trial.Arms[block.Arms[0]].Name);
            weights.Add(block.Arms.Length == 1 ? Phrase.Of($"{weight} in {arm}") : Phrase.Of($"{weight}"));
        }
        Phrase? overturned = null;
        if (otherBest is not null)
            overturned = $"{Mention.Name(otherBest.Name)} would be the best option today, and ";
        drivers.Add(name);
        notes.Add(Note.Warning($"The result leans on {Mention.Model(name)} (weight {Phrase.List(weights)}). "
            + $"Without it, {overturned}perfect knowledge of the curves would be worth about "
            + $"{Mention.Benefit(without.Value, 2)} instead of {Mention.Benefit(whole.Value, 2)}. "
            + $"Judge whether its extrapolation is plausible."));
    }

    // The choice once the model's draws are replaced by the others in turn; null if too few others were drawn.
    private Choice? Without(string name)
    {
        double[][] rest = Array.ConvertAll(benefits, static values => values.AsSpan().ToArray());
        if (!areIndependent)
            return TryReplace(name, draws.Posteriors, rest) ? new(rest, areIndependent) : null;
        bool areEnough = draws.Posteriors.All(block => TryReplace(name, [block], [rest[block.Arms[0]]]));
        return areEnough ? new(rest, areIndependent) : null;
    }

    private static bool TryReplace(string name, IReadOnlyList<ModelBlock> blocks, double[][] arms)
    {
        var isDropped = new bool[arms[0].Length];
        foreach (ModelBlock block in blocks)
        {
            int choice = block.Candidates.ToList().FindIndex(model => model.Name == name);
            int[] choices = block.Choices;
            for (int draw = 0; draw < isDropped.Length; draw++)
                isDropped[draw] |= choices[draw] == choice;
        }
        if (isDropped.AsSpan().Count(false) < LeastShareLeft * isDropped.Length)
            return false;
        int kept = -1;
        for (int draw = 0; draw < isDropped.Length; draw++)
        {
            if (!isDropped[draw])
                continue;
            int next = Array.IndexOf(isDropped, false, kept + 1);
            kept = next >= 0 ? next : Array.IndexOf(isDropped, false);
            foreach (double[] arm in arms)
                arm[draw] = arm[kept];
        }
        return true;
    }
}
