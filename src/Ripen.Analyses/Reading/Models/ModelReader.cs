using Ripen.Curves;
using Ripen.Fitting;
using Ripen.Fitting.ChangePoints;
using Ripen.Numerics;
using Ripen.Trials;

namespace Ripen.Analyses.Reading;

/// <summary>Reads <c>models</c>.</summary>
internal static class ModelReader
{
    private static readonly string[] SplineKeys = ["knots", "boundary", "scale"];

    public static Model[] Read(Setting settings, TimeUnit unit)
    {
        Setting models = settings["models"].Or([.. Model.Standard.Select(model => model.Family)]);
        List<Model> all = [];
        foreach (Setting item in models.Items)
        {
            Model model = item.IsMap ? ReadKeys(item, unit) : ReadFamily(item, new Setting(item.Source), unit);
            if (model.Name == Extrapolation.AverageName || all.Exists(other => other.Name == model.Name))
                throw item.Error($"The name \"{model.Name}\" is taken. Give each model its own `name`.");
            all.Add(model);
        }
        return all.Count > 0 ? [.. all] : throw models.Error("Name at least one model, or remove the key.");
    }

    private static Model ReadKeys(Setting item, TimeUnit unit)
    {
        Model model = ReadFamily(item["family"], item, unit);
        Dictionary<string, Distribution> priors = [];
        foreach (Setting prior in item["priors"].Entries)
            priors[prior.Key] = prior.Quantity();
        return model with
        {
            Name = item["name"].Exists ? item["name"].Text() : model.Name,
            Effect = item["effect"].Exists ? item["effect"].Choice<Effect>() : model.Effect,
            Cure = item["cure"].Exists ? item["cure"].Choice<Cure>() : Cure.None,
            Covariates = [.. item["covariates"].Items.Select(covariate => covariate.Text())],
            Priors = priors,
            Arms = [.. NotEmpty(item["arms"]).Select(arm => arm.Text())],
            Endpoints = [.. NotEmpty(item["endpoints"]).Select(endpoint => endpoint.Choice<Endpoint>())],
            KaplanMeierUntil = item["kaplan-meier-until"].Exists ? item["kaplan-meier-until"].Time(unit) : null,
            Changes = item["changes"].Exists ? item["changes"].Integer(0, PiecewiseStructure.MostChanges) : null,
            Baseline = item["baseline"].Exists ? item["baseline"].Choice<Baseline>() : Baseline.Changes,
            ChangeAfter = item["change-after"].Exists ? item["change-after"].Time(unit) : null,
        };
    }

    private static IReadOnlyList<Setting> NotEmpty(Setting list)
    {
        if (list.Exists && list.Items.Count == 0)
            throw list.Error("Name at least one, or remove the key to mean all.");
        return list.Items;
    }

    private static Model ReadFamily(Setting family, Setting keys, TimeUnit unit)
    {
        IEnumerable<string> parametric = Family.All.Select(each => each.Name);
        string[] names = [DriftStructure.Family, .. parametric, "spline", PiecewiseStructure.Family];
        string name = names[family.Choice(names)];
        if (name == "spline")
            return ReadSpline(keys, unit);
        if (Array.Find(SplineKeys, key => keys[key].Exists) is { } stray)
            throw keys[stray].Error($"That belongs to splines, not to {name}. Remove it, or set `family: spline`.");
        return name switch
        {
            DriftStructure.Family => Model.Drift,
            PiecewiseStructure.Family => Model.Piecewise(),
            _ => Model.Of(name),
        };
    }

    private static Model ReadSpline(Setting keys, TimeUnit unit)
    {
        Setting knots = keys["knots"];
        SplineScale scale = keys["scale"].Exists ? keys["scale"].Choice<SplineScale>() : SplineScale.Hazard;
        (double, double)? boundary = Boundary(keys["boundary"], unit);
        if (knots.IsList)
            return knots.Locate(() => Model.Spline(knots.Items.Select(knot => knot.Time(unit)), scale, boundary));
        int count = knots.Exists ? knots.Integer(0, Knots.Most) : 1;
        return knots.Locate(() => Model.Spline(count, scale, boundary));
    }

    private static (double Low, double High)? Boundary(Setting boundary, TimeUnit unit)
    {
        if (!boundary.Exists)
            return null;
        if (boundary.Items is not [Setting low, Setting high])
            throw boundary.Error("It must be two times, as in [1, 720].");
        return (low.Time(unit), high.Time(unit));
    }
}
