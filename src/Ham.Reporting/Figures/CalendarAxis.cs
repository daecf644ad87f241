using System.Globalization;
using OxyPlot.Axes;

namespace Ham.Reporting;

/// <summary>Days since 1970, with ticks on round days, months or years, as close together as their labels allow.</summary>
internal sealed class CalendarAxis : LinearAxis
{
    private const int MostTicks = 11;
    private const double DaysInMonth = 365.2425 / 12;

    private static readonly int Epoch = DateOnly.FromDateTime(DateTime.UnixEpoch).DayNumber;

    private static readonly Step[] Steps =
    [
        .. new[] { 1, 2, 7, 14 }.Select(days => new Step(days, Months: 0, "yyyy-MM-dd", Room: 84)),
        .. new[] { 1, 2, 3, 4, 6 }.Select(months => new Step(months * DaysInMonth, months, "yyyy-MM", Room: 60)),
        .. new[] { 1, 2, 5, 10, 20, 25, 50, 100, 200, 500, 1000, 2000, 5000 }
            .Select(years => new Step(12 * years * DaysInMonth, 12 * years, "yyyy", Room: 38)),
    ];

    private readonly Step _step;

    public CalendarAxis(double span, double width)
    {
        bool Fits(Step step) => step.Days * width >= span * Math.Max(step.Room, width / MostTicks);
        _step = Array.Find(Steps, Fits) ?? Steps[^1];
        LabelFormatter = day => DateOf(day).ToString(_step.Format, CultureInfo.InvariantCulture);
    }

    public bool CountsYears => _step.Months >= 12;

    public override void GetTickValues(out IList<double> majorLabelValues, out IList<double> majorTickValues, out IList<double> minorTickValues)
    {
        var (first, last) = (DateOf(Math.Ceiling(ClipMinimum)), DateOf(Math.Floor(ClipMaximum)));
        var ticks = _step.Months == 0 ? EveryFewDays(first, last) : FirstsOfMonths(first, last);
        majorLabelValues = majorTickValues = Figure.Days(ticks.Take(2 * MostTicks));
        minorTickValues = [];
    }

    private static DateOnly DateOf(double day) => DateOnly.FromDayNumber((int)Math.Clamp(day + Epoch, 0, DateOnly.MaxValue.DayNumber));

    private static IEnumerable<int> Multiples(int step, int first, int last) =>
        Enumerable.Range(first, Math.Max(0, last - first + 1)).Where(number => number % step == 0);

    private IEnumerable<DateOnly> EveryFewDays(DateOnly first, DateOnly last) =>
        Multiples((int)_step.Days, first.DayNumber, last.DayNumber).Select(DateOnly.FromDayNumber);

    private IEnumerable<DateOnly> FirstsOfMonths(DateOnly first, DateOnly last)
    {
        static int Month(DateOnly date) => (12 * date.Year) + date.Month - 1;
        var months = Multiples(_step.Months, Month(first) + (first.Day > 1 ? 1 : 0), Month(last));
        return months.Select(month => new DateOnly(month / 12, 1 + (month % 12), 1));
    }

    /// <param name="Room">The pixels that a label needs.</param>
    private sealed record Step(double Days, int Months, string Format, double Room);
}
