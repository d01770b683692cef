namespace Ripen.Analyses.Reading;

/// <summary>
/// The keys that say outright what a table holds, so that any guess can be overruled. They are in the notation of
/// <see cref="Keys"/>, where a name alone adds to a key of another subject.
/// </summary>
internal static class TableKeys
{
    public const string Outline = """
        background
          per | day/week/month/year/band or text | The period of each figure, such as 3 months. | as headed, or a year
          figures | probability/rate/survivors/surviving | Whether the table holds qx, mx, lx or px. | as headed
          scale | number | The number of people to whom each figure refers, such as 1000. | what the table says, or 1
          male-code | text | The value of the table's sex column that means male, where sex is a number.
          where | keys | The table's rows to keep, such as one country's.
            * | text[] | The values of the column with this header that are kept.
          columns | keys | The table's columns by header, where the headers do not say.
            age | text | The age, or band of ages.
            male | text | The males' mortality.
            female | text | The females' mortality.
            value | text | The mortality, where each sex has its own rows or file.
            sex | text | The sex of each row.
            period | text | The calendar year or period of each row.
        evidence
          where | keys | The rows to keep from the file of counts, such as one arm's.
            * | text[] | The values of the column with this header that are kept.
          columns | keys | Columns of the file of counts or of judgements by header, where the headers do not say.
            start | text | The start of each interval.
            stop | text | Its end.
            at-risk | text | The number alive at the start.
            survived | text | The number still alive at the end.
            deaths | text | The number who died in the interval.
            lost | text | The number who left follow-up in the interval.
            labels | text | In a file of judgements, the column that labels the rows.
            experts | text[] | In a file of judgements, the experts' columns.
        psa
          better | more/fewer | Whether more or less of the effect is better. | fewer for DALYs, otherwise more
          incremental | true/false | Whether columns are differences from a comparator. | what the headers say
          where | keys | The rows to keep, in each file that has the column.
            * | text[] | The values of the column with this header that are kept.
          columns | keys | Columns by header, where the headers do not say.
            draw | text | The number of the draw, by which the files are matched.
            option | text | The option, in a table with a row for each draw and option.
            parameters | text[] | The parameters.
            costs | text[] | Each option's costs, in the options' order.
            effects | text[] | Each option's effects, in the same order.
            net-benefit | text[] | Each option's net benefit.
            time | text | The times, in a file with a survival curve in each column.
            ignore | text[] | Columns to leave out of every file.
        reconstruct
          columns | keys | Columns by header, where the headers do not say.
            time | text | The curves' times.
            survival | text[] | Each curve's survival.
            arm | text | The arm of each row, where the curves or counts are stacked.
            at-risk-time | text | The times of the numbers at risk.
            at-risk | text[] | Each curve's numbers at risk, in the curves' order.
          arms
            columns | keys | Columns of this arm's files by header, where the headers do not say.
              time | text | The curve's times.
              survival | text | Its survival.
              at-risk-time | text | The times of the numbers at risk.
              at-risk | text | The numbers at risk.
        """;

    /// <summary>The stems of the headers that some keys name, each after a space, to help find the header row.</summary>
    public static string Stems(Setting columns) => string.Concat(
        columns.Entries.SelectMany(key => key.Items).Select(name => " " + Tables.Column.StemOf(name.Text())));
}
