using Ripen.Analyses.Reading.Tables;

namespace Ripen.Analyses.Reading;

/// <summary>
/// Picks the columns of one measure, one for each option, from among others and those derived from them.
/// </summary>
internal sealed class OutcomeColumns
{
    private const int RowsTested = 200;

    // A derived column may miss by this share of its own spread. A name that says so allows for coarser rounding.
    private const double NamedTolerance = 0.2;
    private const double UnnamedTolerance = 0.01;

    private readonly InputTable table;
    private readonly Setting psa;
    private readonly Setting key;
    private readonly Dictionary<Column, OutcomeLabel> labels = [];

    public OutcomeColumns(PsaSheet sheet, PsaMeasure measure, Setting psa)
    {
        this.psa = psa;
        table = sheet.Table;
        key = psa["columns"][Words.Key(measure)];
        foreach (Column column in table.Columns)
            labels[column] = LabelOf(column, sheet.Numeric);
        if (key.Exists)
        {
            Columns = [.. key.Items.Select(table.Named)];
            return;
        }
        Columns = OfMeasure(sheet, measure);
        if (sheet.Option is null && Columns.Count <= Limits.Arms)
            RemoveDerived();
    }

    public List<Column> Columns { get; }

    public List<OutcomeLabel> Labels => Columns.ConvertAll(column => labels[column]);

    /// <summary>Whether a column is any kind of result, and so no parameter.</summary>
    public bool IsResult(Column column) => Columns.Contains(column)
        || labels[column].Measure is PsaMeasure.Derived or PsaMeasure.NetBenefit
        || labels[column] is { IsIncrement: true, Compared: "" }
        || labels[column] is { Measure: not null, Versus: not null };

    // BCEA's c1, c2, e1 and e2 name their measures by a letter, which counts only if every column is so named.
    private static OutcomeLabel LabelOf(Column column, List<Column> all)
    {
        static bool Lettered(Column one, string letters) =>
            one.Header is [var letter, '_' or '.' or (>= '0' and <= '9'), ..]
            && letters.Contains(char.ToLowerInvariant(letter));
        if (Lettered(column, "ce") && all.TrueForAll(one => Lettered(one, "ce")))
            return new((Lettered(column, "c") ? "cost" : "effect") + column.Header[1..], "");
        string bare = Spelling.Bare(column.Header);
        if (bare is "dc" or "δc" or "deltac" or "incc")
            return new("incremental cost", "");
        if (bare is "de" or "δe" or "deltae" or "ince")
            return new("incremental effect", "");
        string over = column.Over.Length > 0 ? column.Over : column.Label[column.Header.Length..];
        return new(column.Header, over);
    }

    private List<Column> OfMeasure(PsaSheet sheet, PsaMeasure measure)
    {
        List<Column> all = sheet.Numeric;
        List<Column> own = all.FindAll(column => labels[column].Measure == measure);
        List<Column> unnamed = all.FindAll(column => labels[column].Measure is null);
        List<Column> others = all.FindAll(column => labels[column].Measure is { } other && other != measure);
        if (own.Count == 0 && unnamed.Count == 0)
        {
            throw new InputException($"{table.Name} is named as the file of {Words.Key(measure)}, but its headers say "
                + $"otherwise: {Names(all)}. Check that the files are not swapped, or name its columns in {key.Path}.");
        }
        if (sheet.Option is not null)
        {
            List<Column> values = unnamed.FindAll(column => Spelling.IsAmong(column.Stem, "value values"));
            if (own.Count == 0)
                return values.Count == 1 ? values : unnamed;
            List<Column> totals = own.FindAll(column => !labels[column].IsIncrement);
            return Preferred(totals.Count > 0 ? totals : own);
        }

        // An option may well be called "Low cost", so one such word among plain names proves nothing.
        bool hasOtherOutcomes = others.Exists(other => labels[other].Measure is PsaMeasure.Costs or PsaMeasure.Effects);
        if (own.Count == 0 || !hasOtherOutcomes)
        {
            bool IsKept(Column column) => labels[column].Measure is not (PsaMeasure.Derived or PsaMeasure.NetBenefit);
            return Preferred(all.FindAll(column => own.Contains(column) || IsKept(column)));
        }

        // On a sheet that holds the parameters too, "cost_drug" is no option, as nothing gives its effect.
        List<Column> paired = own.FindAll(column => others.Exists(other =>
            Spelling.Bare(labels[other].Option) == Spelling.Bare(labels[column].Option)));
        return Preferred(paired.Count > 1 ? paired : own);
    }

    // Discounted before undiscounted, and QALYs before life-years unless the unit of effect says otherwise.
    private List<Column> Preferred(List<Column> columns)
    {
        const string LifeYears = "ly lys lyg life lifeyears";
        bool wantsYears = Spelling.Mentions(psa["effect-unit"].Value ?? "", LifeYears)
            && !Spelling.Mentions(psa["effect-unit"].Value ?? "", "adjusted");
        bool IsQalys(Column column) => labels[column].Says("qaly qalys daly dalys adjusted");
        bool IsYears(Column column) => labels[column].Says(LifeYears) && !IsQalys(column);
        if (columns.Exists(IsQalys) && columns.Exists(IsYears))
            columns = columns.FindAll(column => wantsYears ? !IsQalys(column) : !IsYears(column));
        List<Column> discounted = columns.FindAll(column => !labels[column].Says("undiscounted undisc"));
        return discounted.Count > 0 ? discounted : columns;
    }

    private void RemoveDerived()
    {
        Dictionary<Column, double[]> values = [];
        foreach (Column column in Columns)
            values[column] = PsaSheet.Values([column], Math.Min(table.Rows, RowsTested))[0];
        IEnumerable<Column> fromRight = Columns.OrderByDescending(column => column.Index);
        List<Column> suspects = [.. fromRight.OrderByDescending(column => labels[column].IsIncrement)];
        foreach (Column column in suspects)
        {
            List<Column> others = Columns.FindAll(other => other != column);
            if (others.Count < 2 || Derivation(column, others, values) is not { } derivation)
                continue;
            Columns.Remove(column);
            table.Report.Add(Note.Repair($"{table.Name}: \"{column.Label}\" is left out, because it is {derivation}, "
                + $"not an option of its own.")
                .Advising($"To overrule that, list the options' columns in {key.Path}."));
        }

        bool hasTotals = Columns.Exists(column => !labels[column].IsIncrement);
        static bool IsPlainDifference(OutcomeLabel label) =>
            label is { IsIncrement: true, Compared: "" } or { Versus: not null };
        Column? stray = Columns.Find(column => IsPlainDifference(labels[column]));
        if (hasTotals && stray is not null && !psa["incremental"].Exists)
        {
            throw new InputException($"{table.Name}: \"{stray.Name}\" is headed as a difference, but is not that of "
                + $"any two of {Names(Columns)}. List the columns that hold each option's totals in {key.Path}.");
        }
    }

    private string? Derivation(Column column, List<Column> others, Dictionary<Column, double[]> values)
    {
        double[] own = values[column];
        bool named = labels[column].IsIncrement;
        double mean = own.Average();
        double spread = Math.Sqrt(own.Average(value => (value - mean) * (value - mean)));
        double tolerance = (named ? NamedTolerance : UnnamedTolerance) * spread + 1e-9 * Math.Abs(mean);
        // Each of three columns may be out by half a unit in its last place.
        double rounding = 3 * own.Min(ClosingStatistics.Rounding);
        if (rounding < NamedTolerance * spread)
            tolerance = Math.Max(tolerance, rounding);
        bool Follows(Func<int, double> formula, double within) =>
            Enumerable.Range(0, own.Length).All(row => Math.Abs(own[row] - formula(row)) <= within);
        IEnumerable<double> Others(int row) => others.Select(other => values[other][row]);

        string option = Spelling.Bare(labels[column].Option);
        if (option is "max" or "maximum" or "best" or "optimal" && Follows(row => Others(row).Max(), tolerance))
            return "the greatest of the others";
        if (option is "mean" or "average" && Follows(row => Others(row).Average(), tolerance))
            return "the mean of the others";
        if (option is "best" or "optimal" or "ce" && own.All(value => double.IsInteger(value) && value <= others.Count))
            return "the number of the best option";
        if (Spelling.Bare(column.Header) is "total" or "sum" && Follows(row => Others(row).Sum(), tolerance))
        {
            throw new InputException($"{table.Name}: \"{column.Name}\" is the sum of {Names(others)}, which look like "
                + $"parts of one option's total. Give a column for each option, and list those in {key.Path}.");
        }

        // If C = B − A then A = B − C, so with no name to go by, only a column to the right of both is derived.
        List<Column> sources = others.FindAll(other => named || (other.Index < column.Index && Varies(values[other])));
        if (!named && (!Varies(own) || own.Length < 10))
            return null;
        foreach (Column first in sources)
        {
            double[] minuend = values[first];
            bool IsSubtracted(Column other) => Follows(row => minuend[row] - values[other][row], tolerance);
            Column? second = sources.Find(other => other != first && IsSubtracted(other));
            if (second is not null && !(named && labels[second].IsIncrement))
                return $"\"{first.Label}\" minus \"{second.Label}\"";

            bool IsAdded(Column other) => Follows(row => minuend[row] + values[other][row], tolerance);
            bool isCombination = column.Header.Contains('+')
                || labels[column].Says("and plus both combined combination");
            if (!named && !isCombination && sources.Find(other => other != first && IsAdded(other)) is { } added)
            {
                throw new InputException($"{table.Name}: \"{column.Name}\" is the sum of {Names([first, added])}, so "
                    + $"one of the three may be no option. List the options' columns in {key.Path}.");
            }
        }
        return null;
    }

    private static bool Varies(double[] values) => values.Any(value => value != values[0]);

    private static string Names(List<Column> columns) => Spelling.QuoteAll(columns.Select(column => column.Name));
}
