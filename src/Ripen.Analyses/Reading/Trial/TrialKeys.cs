namespace Ripen.Analyses.Reading;

/// <summary>The keys of the trial and of how its files are read, in the notation of <see cref="Keys"/>.</summary>
internal static class TrialKeys
{
    // What progression and treatment have in common, indented to stand beneath them.
    private const string RowsAndFile = """
            where | keys or all | More conditions on this endpoint's rows, or `all` to set aside `trial.where`.
              * | text[] or keys | The values of the column with this header that are kept, or a range of numbers.
                at-least | number | The least value kept.
                above | number | Values above this are kept.
                at-most | number | The greatest value kept.
                below | number | Values below this are kept.
            file | file | A trial file of this endpoint alone, whose patients need not match the trial's rows.
            sheet | text | That file's sheet, where several could be meant.
            unit | days/weeks/months/years | The unit of that file's times. | the unit that it names, or the trial's
            arm | text | That file's column of arms.
            entry | text | That file's column of times of late entry.
            weight | text | That file's column of case weights. | the header in `trial.columns.weight`
        """;

    public const string Outline = $"""
        trial | keys | The trial's patients.
          file | file | A table with one row per patient, or an ADaM ADTTE data set.
          sheet | text | The sheet of a workbook, where several could be meant.
          unit | days/weeks/months/years | The unit of every time, rate and running cost. | the unit that the file names
          control | text | The control arm. | an arm named like a control, or else the first in the file, with a warning
          stage | early/advanced/unknown | The stage of the patients' disease, which chooses the prior of `drift`. | unknown
          only | text[] | The arms to keep.
          where | keys | The rows to keep: a subgroup, an ADaM flag or an evaluator.
            * | text[] or keys | The values of the column with this header that are kept, or a range of numbers.
              at-least | number | The least value kept.
              above | number | Values above this are kept.
              at-most | number | The greatest value kept.
              below | number | Values below this are kept.
          cut | time | Censor at this patient time, or at a calendar date (year-month-day) where the file has dates.
          endpoint | text | The ADaM `PARAMCD` to analyse. | the only one, or OS
          columns | keys | Columns by header, where the headers do not say.
            time | text | The time to death or censoring.
            last-contact | text | The time of the living, where only the dead have a `time`.
            event | text | 1, true or yes marks an event.
            censored | text | 1, true or yes marks censoring; in place of `event`.
            arm | text | The arm.
            entry | text | The time of late entry.
            lost | text | 1, true or yes marks a patient who has left follow-up.
            age | text | Age in years at time 0.
            sex | text | Sex.
            cost | text | The total cost up to the patient's time.
            weight | text | Case weights, as from a matching-adjusted comparison.
            id | text | The patient's identifier.
            start | text | The date of randomisation.
            end | text | The date of death or last contact.
            death | text | The date of death, empty for the living.
          event-codes | text[] | The values of the event column that are events; every other value is censoring.
          male-code | text | The value of the sex column that means male, where sex is a number.
          progression | keys | Progression-free survival.
            time | text | The column of times to progression or death.
            event | text | The column in which 1, true or yes marks progression or death.
            censored | text | The column in which 1, true or yes marks censoring; in place of `event`.
            event-codes | text[] | The values of that column that are events.
            endpoint | text | The ADaM `PARAMCD`, in place of columns. | PFS
        {RowsAndFile}
          treatment | keys | Time on treatment.
            time | text | The column of times until treatment stopped.
            event | text | The column in which 1, true or yes marks the end of treatment.
            censored | text | The column in which 1, true or yes marks censoring; in place of `event`.
            event-codes | text[] | The values of that column that are events.
            endpoint | text | The ADaM `PARAMCD`, in place of columns. | TTD
        {RowsAndFile}
          later | file | A later data cut, for `backtest`. | the same file without `cut`
        files | keys | How to read what a table leaves ambiguous.
          decimal | point/comma | The decimal mark, where a file has only numbers such as 1,234.
          dates | day-first/month-first | The order of dates such as 01/02/2024.
          encoding | text | The code page of a file that is not Unicode. | windows-1252
        """;
}
