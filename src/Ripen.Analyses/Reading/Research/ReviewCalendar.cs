using System.Globalization;
using Ripen.Analyses.Reports;
using Ripen.Trials;

namespace Ripen.Analyses.Reading;

/// <summary>Turns further follow-up into calendar dates and back, where the trial's data cut has a date.</summary>
/// <param name="cutDay">The number of that day; null if it is not known.</param>
/// <param name="unit">The trial's unit.</param>
internal sealed class ReviewCalendar(int? cutDay, TimeUnit unit)
{
    public TimeUnit Unit => unit;

    /// <summary>The date of the present data cut, as year-month-day; null if it is not known.</summary>
    public string? Today => DateAfter(0);

    /// <summary>From <c>trial.cut</c> if that is a date. With no cut, from the last date in the trial's file.</summary>
    public static ReviewCalendar Of(Setting settings, TimeUnit unit, Report report)
    {
        Setting cut = settings["trial"]["cut"];
        return new(cut.Exists ? TrialTimes.CutDate(cut) : report.LastDay?.Invoke(), unit);
    }

    /// <summary>The date of the data cut after this much more follow-up, as year-month-day, for tables.</summary>
    public string? DateAfter(double followUp) => Format(followUp, "yyyy-MM-dd");

    /// <summary>The same as "June 2027", for sentences.</summary>
    public string? MonthAfter(double followUp) => Format(followUp, "MMMM yyyy");

    /// <summary>A length of further follow-up above zero, written as a time or as the date of its data cut.</summary>
    public double FollowUp(Setting review)
    {
        bool isTime = Setting.ParseTime(review.Text(), unit) is not null;
        if (isTime || TrialTimes.CutDate(review) is not { } day)
        {
            double time = review.Time(unit);
            return time > 0 ? time : throw review.Error("It must be above zero.");
        }
        if (cutDay is not { } today)
        {
            throw review.Error("The trial's data cut has no date to count from. Give a time from now, such as 12 "
                + "months; or use a file with dates, and no `trial.cut` or one that is a date.");
        }
        if (day <= today)
            throw review.Error($"A review must come after the present data cut, which is {Today}.");
        return TimeUnit.Days.Convert(day - today, unit);
    }

    private string? Format(double followUp, string format)
    {
        double day = (cutDay ?? double.NaN) + Math.Round(unit.Convert(followUp, TimeUnit.Days));
        if (!(day <= DateOnly.MaxValue.DayNumber))
            return null;
        return DateOnly.FromDayNumber((int)day).ToString(format, CultureInfo.InvariantCulture);
    }
}
