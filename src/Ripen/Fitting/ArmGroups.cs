using Ripen.Trials;

namespace Ripen.Fitting;

/// <summary>
/// Which arms each model covers, and the groups of arms that choose a model together. Within a group the models are
/// rivals; different groups have independent weights and posteriors.
/// </summary>
internal sealed class ArmGroups
{
    private readonly FitContext context;
    private readonly int[] fitted;

    public ArmGroups(IReadOnlyList<Model> models, FitContext context)
    {
        this.context = context;
        Trial trial = context.Trial;
        fitted = [.. Enumerable.Range(0, trial.Arms.Count).Where(arm => trial.Arms[arm].HasPatients)];
        foreach (int arm in fitted)
            RequireModel(arm, models);

        bool allShare = context.Options.Families == FamilyChoice.Shared || context.LinksArms;
        List<int[]> groups = allShare ? [fitted] : [.. fitted.Select(arm => new[] { arm })];
        foreach (Model joint in models.Where(model => model.Effect != Effect.Separate))
        {
            int[] covered = ArmsOf(joint);
            IEnumerable<int[]> touched = groups.Where(group => group.Intersect(covered).Any());
            int[] merged = [.. touched.SelectMany(group => group).Order()];
            groups.RemoveAll(group => group.Intersect(covered).Any());
            groups.Add(merged);
        }
        All = [.. groups.OrderBy(group => group[0])];
        foreach (Model model in models)
            RequireWholeGroups(model, models);
    }

    public IReadOnlyList<int[]> All { get; }

    /// <summary>The arms of each of a model's fits.</summary>
    public IEnumerable<int[]> FitsOf(Model model)
    {
        int[] arms = ArmsOf(model);
        return model.Effect == Effect.Separate && !context.LinksArms ? arms.Select(arm => new[] { arm }) : [arms];
    }

    /// <summary>The arms to which a model is fitted, in the trial's order.</summary>
    public int[] ArmsOf(Model model) =>
        model.Arms.Count == 0 ? fitted : [.. model.Arms.Select(name => FittedArm(model, name)).Distinct().Order()];

    private int FittedArm(Model model, string name)
    {
        int arm;
        try
        {
            arm = context.Trial.IndexOf(name);
        }
        catch (InputException error)
        {
            throw new InputException($"Check the `arms` of the model \"{model.Name}\". {error.Message}", error);
        }
        if (fitted.Contains(arm))
            return arm;
        throw new InputException(
            $"The model \"{model.Name}\" names the comparator \"{name}\", which has no patients to fit. "
            + "Remove it from `arms`; a comparator follows the models of its `versus` arm.");
    }

    private void RequireModel(int arm, IReadOnlyList<Model> models)
    {
        if (models.Any(model => ArmsOf(model).Contains(arm)))
            return;
        Endpoint endpoint = context.Trial.Endpoint;
        throw new InputException($"The arm \"{context.Trial.Arms[arm].Name}\" has no model of {endpoint.Describe()}. "
            + $"Add a model whose `arms` include it and whose `endpoints` include {endpoint.Key()}.");
    }

    private void RequireWholeGroups(Model model, IReadOnlyList<Model> models)
    {
        int[] covered = ArmsOf(model);
        if (All.FirstOrDefault(group => group.Intersect(covered).Any() && group.Except(covered).Any()) is not { } split)
            return;

        bool IsAnotherJointModel(Model each) => each.Effect != Effect.Separate && each != model;
        string reason = "`families` is shared";
        if (context.LinkingEvidence.FirstOrDefault() is { } term)
            reason = $"the evidence \"{term.Name}\" depends on more than one arm";
        else if (context.Options.Families != FamilyChoice.Shared)
            reason = $"the model \"{models.First(IsAnotherJointModel).Name}\" is joint";
        throw new InputException(
            $"The model \"{model.Name}\" leaves out {Names(split.Except(covered))}, but {Names(split)} "
            + $"must share a model in each draw, because {reason}. Remove its `arms`, or what ties the arms together.");
    }

    private string Names(IEnumerable<int> arms) => Words.List(arms.Select(arm => context.Trial.Arms[arm].Name));
}
