using Ripen.Analyses.Reports;
using Ripen.Curves;
using Ripen.Economics;
using Ripen.Fitting;
using Ripen.Numerics;
using Ripen.Trials;

namespace Ripen.Analyses.Running.Spreadsheets;

/// <summary>
/// The deterministic economic model as linked sheets: each model's parameters give the curves of each endpoint, those
/// give a trace for each arm, and the traces give the ICER.
/// </summary>
internal static class EconomicWorkbook
{
    // Cycles are split into steps no longer, in √time, than this share of the horizon. The trapezium rule then comes
    // within about one part in ten thousand of the integrals in continuous time.
    private const double LongestStep = 1.0 / 400;

    // More cycles than this are too short to be worth a row each.
    private const int MostCycles = 2500;

    public static List<Sheet> Sheets(
        EconomicResults results, Extrapolation fits, double wtp, double[] cycleEnds, Display show)
    {
        var names = new SheetNames();
        double[] steps = StepTimes(results, fits, cycleEnds);
        var model = new ModelSheet(names.For("Economic model"), results, wtp, show);
        MatchedPopulation? matched = results.Ledger.Population;
        PopulationSheet? population = matched is null ? null : new(names.For("Life table"), matched, model);
        SeveritySheet? severity = population is null ? null : new(names.For("Shortfall"), model, population);

        Dictionary<Endpoint, CurveSheet> curves = [];
        List<Sheet> ofModels = [];
        foreach (Endpoint endpoint in results.Ledger.Model.Endpoints)
        {
            Extrapolation ofEndpoint = EconomicResults.FitsOf(fits, endpoint);
            List<LiveSheet> live = ModelExports.LiveSheets(ofEndpoint, cycleEnds, names, show);
            curves[endpoint] = new(names.For($"Curves {endpoint.Key()}"), endpoint, live, model, population, steps);
            ofModels.AddRange(live.Select(sheet => sheet.Finish()));
        }

        TraceSheet Trace(Arm arm, int place) => new(names.For($"Trace {arm.Name}"), place, model, curves, steps);
        TraceSheet[] traces = [.. results.Trial.Arms.Select(Trace)];
        Sheet front = model.Finish(traces, severity);
        Sheet[] ofPopulation = population is null ? [] : [population.Finish(), severity!.Finish()];
        return
        [
            front,
            .. traces.Select(trace => trace.Finish()),
            .. curves.Values.Select(sheet => sheet.Finish()),
            .. ofPopulation,
            .. ofModels,
        ];
    }

    // A trace moves in straight lines between its rows, and a Kaplan-Meier curve does not, so each dose that falls on
    // one gets a row.
    private static double[] DosesOnSteps(EconomicResults results)
    {
        double until = results.Occupancy.Curves.All.Max(CurveSheet.KaplanMeierUntil);
        IEnumerable<Accrual> accruals = results.Ledger.Terms.Select(term => term.Accrued);
        IEnumerable<Accrual> dosed = accruals.Where(accrual => accrual.Timing == Timing.Doses);
        double[] times = [.. dosed.SelectMany(accrual => accrual.DoseTimes()).Where(time => time < until)];
        return times.Length <= MostCycles ? times : [];
    }

    // From 0 to the horizon, and on as far as the last months of life look.
    private static double[] StepTimes(EconomicResults results, Extrapolation fits, double[] cycleEnds)
    {
        double horizon = fits.Horizon;
        IReadOnlyList<Term> terms = results.Ledger.Terms;
        double end = horizon + terms.Max(term => term.Accrued.Last);
        List<double> marks = [0, horizon, .. terms.SelectMany(term => new[] { term.Accrued.From, term.Accrued.Until })];
        marks.AddRange(cycleEnds.Length <= MostCycles ? cycleEnds : []);
        marks.AddRange(results.Ledger.Ageing?.Steps ?? []);
        if (fits.Adjustments.Waning is { } waning)
            marks.AddRange(waning.From, waning.To);
        foreach (CurveDraws draws in results.Occupancy.Curves.All)
            marks.AddRange([draws.Adjustments!.Population?.AddedFrom ?? 0, .. CurveSheet.FloorTimes(draws)]);
        marks.AddRange(DosesOnSteps(results));

        double[] edges = [.. Sorting.Distinct([.. marks.Where(time => time >= 0 && time < end)]), end];
        List<double> times = [0];
        for (int i = 1; i < edges.Length; i++)
        {
            // Marks that differ only by rounding make one step.
            const double Rounding = 1e-9;
            double low = Math.Sqrt(times[^1]);
            double high = Math.Sqrt(edges[i]);
            if (high - low <= Rounding * high)
                continue;
            int parts = (int)Math.Ceiling((high - low) / (LongestStep * Math.Sqrt(end)));
            for (int part = 1; part < parts; part++)
                times.Add(Math.Pow(double.Lerp(low, high, (double)part / parts), 2));
            times.Add(edges[i]);
        }
        return [.. times];
    }
}
