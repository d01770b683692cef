using Ripen.Analyses.Reading.Tables;
using Ripen.Trials;

namespace Ripen.Analyses.Reading;

/// <summary>
/// The interval of each row of counts: from both its ends, from one end and its neighbours, or from "0-12".
/// </summary>
internal sealed class CountIntervals
{
    public const string Stems = $"{StartStems} {StopStems} {WholeStems}";

    private const string StartStems = "start from starttime timestart begin startinterval intervalstart tstart "
        + "beginninginterval";
    private const string StopStems = "stop to end stoptime endtime timestop timeend endinterval intervalend tstop";
    private const string WholeStems = "interval period year years month months time followup sincediagnosis";

    private readonly InputTable table;
    private readonly Setting keys;

    public CountIntervals(InputTable table, Setting keys)
    {
        this.table = table;
        this.keys = keys;
        Column? start = table.Find("start of each interval", keys["start"], _ => true, StartStems);
        Column? stop = table.Find("end of each interval", keys["stop"], _ => true, StopStems);
        if (start?.Unit is { } startUnit && stop?.Unit is { } stopUnit && startUnit != stopUnit)
            throw new InputException($"{table.Name}: \"{start.Name}\" and \"{stop.Name}\" must be in the same unit.");

        Starts = start is null ? [] : Values(start);
        Stops = stop is null ? [] : Values(stop);
        Columns = [.. new[] { start, stop }.OfType<Column>()];
        if (Columns.Count == 0)
            ReadWhole();
        if (Starts.Length == 0)
            Starts = Neighbours(Stops, isEnd: true);
        if (Stops.Length == 0)
            Stops = Neighbours(Starts, isEnd: false);

        TimeUnit? own = Columns[0].Unit ?? Columns[^1].Unit ?? table.Prose.UnitOfTimes();
        Check(own);
        if (own is not null && table.Report.Unit is { } wanted)
        {
            Starts = Array.ConvertAll(Starts, time => own.Value.Convert(time, wanted));
            Stops = Array.ConvertAll(Stops, time => own.Value.Convert(time, wanted));
        }
    }

    public double[] Starts { get; private set; }

    public double[] Stops { get; private set; }

    public List<Column> Columns { get; }

    private double[] Values(Column column) => [.. table.AllRows.Select(column.Number)];

    private void ReadWhole()
    {
        string remedy = $"Name it in {keys["start"].Path}, or the end of each in {keys["stop"].Path}.";
        Column whole = table.Find("interval", null, column => !column.IsNumber(0), WholeStems)
            ?? table.Find("interval", "year years month months")
            ?? throw table.Lacks("start of each interval", remedy);
        Columns.Add(whole);
        if (whole.IsNumber(0))
        {
            // "Year 1" is the first year, which ends at 1; in a table that opens later, it is anyone's guess.
            double[] values = Values(whole);
            if (values is [0, ..])
                Starts = values;
            else
                Stops = values is [1, 2, ..] ? values : throw table.Lacks("start of each interval", remedy);
            return;
        }

        Starts = new double[table.Rows];
        Stops = new double[table.Rows];
        for (int row = 0; row < table.Rows; row++)
        {
            string text = whole.Text(row).Replace("to", "-", StringComparison.Ordinal).Replace("<", "");
            string[] ends = text.Trim('[', '(', ')', ']').Split(['-', '–', ',', ';'], StringSplitOptions.TrimEntries);
            if (Array.ConvertAll(ends, Setting.ParseNumber) is not [{ } from, { } to])
                throw whole.Error(row, "It must be an interval such as 12-24, with any unit in the header.");
            if (row > 0 && from == Stops[row - 1] + 1)
                throw whole.Error(row, "It starts after the last one ended. "
                    + "Give each interval's exact start and stop.");
            Starts[row] = from;
            Stops[row] = to;
        }
    }

    // Each interval runs to the next. The one at the edge is as long as the rest, which must then be equal.
    private double[] Neighbours(double[] known, bool isEnd)
    {
        double step = known.Length > 1 ? known[1] - known[0] : 0;
        bool IsOneStep(int i) => Math.Abs(known[i] - known[i - 1] - step) <= 1e-6 * step;
        bool even = Enumerable.Range(1, known.Length - 1).All(IsOneStep);
        string missing = isEnd ? "start" : "stop";
        if (step <= 0 || !even)
        {
            throw table.Lacks($"{missing} of each interval",
                $"Add it, or name it in {keys[missing].Path}: it can be worked out only for equal intervals in order.");
        }
        table.Report.Add(Note.Assumption($"{table.Name}: \"{Columns[0].Name}\" is the {(isEnd ? "end" : "start")} of "
            + $"each interval, and every interval is {Words.Exact(step)} long."));
        return isEnd ? [known[0] - step, .. known[..^1]] : [.. known[1..], known[^1] + step];
    }

    private void Check(TimeUnit? own)
    {
        int[] order = Numerics.Sorting.Order(Starts);
        for (int i = 1; i < order.Length; i++)
        {
            if (Starts[order[i]] >= Stops[order[i - 1]])
                continue;
            table.Report.Add(Note.Warning($"{table.Name}: the intervals of {table.RowList([order[i - 1], order[i]])} "
                + "overlap. Each row counts as separate evidence, so they must not be about the same patients."));
            break;
        }

        const int FewestToJudge = 3;
        bool unitSteps = table.Rows >= FewestToJudge && table.AllRows.All(row => Stops[row] - Starts[row] == 1);
        if (unitSteps && own is null && table.Report.Unit is { } unit and not TimeUnit.Years)
        {
            table.Report.Add(Note.Warning($"{table.Name} names no unit, so each interval is taken as "
                + $"{unit.Describe(1)}. If they are years, say so in the header, "
                + $"as in \"{Columns[0].Name} (years)\"."));
        }
    }
}
