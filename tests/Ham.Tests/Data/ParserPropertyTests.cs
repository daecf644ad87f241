using System.Globalization;
using CsCheck;

namespace Ham.Tests;

/// <summary>Whatever is written in a supported form reads back the same.</summary>
public class ParserPropertyTests
{
    private static readonly string[] DayFormats =
    [
        "yyyy-MM-dd", "yyyy/M/d", "yyyy.MM.dd", "yyyyMMdd", "M/d/yyyy", "dd/MM/yyyy", "d.M.yyyy", "dd-MM-yyyy", "MM/dd/yy", "dd.MM.yy", "d-MMM-yy", "ddMMMyyyy", "d MMMM yyyy",
        "MMM d, yyyy", "dddd, MMMM d, yyyy", "yyyy-MM-ddTHH:mm:ssZ", "yyyy-MM-dd HH:mm", "M/d/yyyy h:mm:ss tt", "yyyy年M月d日", "ddMMyyyy",
        "yyyyMMdd HH:mm:ss", "ddd MMM dd HH:mm:ss yyyy", "MMM dd yyyy HH:mm:ss 'GMT 0000'",
    ];

    private static readonly Dictionary<Frequency, Func<DateTime, string>[]> PeriodForms = new()
    {
        [Frequency.Daily] = [d => $"{d.ToOADate()}", d => $"{new DateTimeOffset(d, default).ToUnixTimeSeconds()}", d => $"{new DateTimeOffset(d, default).ToUnixTimeMilliseconds()}"],
        [Frequency.Weekly] = [d => $"{d.ToOADate()}"],
        [Frequency.Monthly] =
        [
            .. ((string[])["yyyy-MM", "yyyy-M", "yyyy/MM", "yyyyMM", "yyyy.MM", "yyyy.M", "yyyy:MM", "yyyy\\mM", "yyyy\\MMM", "MM/yyyy", "M.yyyy", "MMM yyyy", "MMMM yyyy", "yyyy-MMM", "MMM-yy", "MM/yy", "yy-MM", "MMyyyy"])
                .Select(format => (Func<DateTime, string>)(d => d.ToString(format))),
            d => $"{d.Year + (d.Month / 100m):0.##}", d => $"{d.Year + ((d.Month - 1) / 12.0):0.###}", d => $"{d.Year + ((d.Month - 0.5) / 12):F2}", d => $"{d.ToOADate()}",
        ],
        [Frequency.Quarterly] =
        [
            .. ((string[])["{0}Q{1}", "{0}-Q{1}", "{0} q{1}", "Q{1} {0}", "{1}Q{0}", "{0}:{1}", "{0}.{1}", "{0}{1}"])
                .Select(format => (Func<DateTime, string>)(d => string.Format(format, d.Year, (d.Month + 2) / 3))),
            d => $"{d.Year + ((d.Month - 1) / 12.0)}", d => $"{d:yyyy-MM}",
        ],
        [Frequency.Annual] = [d => $"{d.Year}", d => $"{d.Year}.0", d => $"12/31/{d.Year}", d => $"{d:yyyy-MM-dd}"],
    };

    [Theory]
    [InlineData("daily")]
    [InlineData("weekly")]
    [InlineData("monthly")]
    [InlineData("quarterly")]
    [InlineData("annual")]
    public void Dates_read_back(string name)
    {
        var frequency = Enum.Parse<Frequency>(name, ignoreCase: true);
        Func<DateTime, string>[] forms =
            [.. PeriodForms[frequency], .. DayFormats.Where(_ => frequency != Frequency.Annual).Select(format => (Func<DateTime, string>)(d => d.ToString(format)))];
        Seeded(Gen.Select(Gen.Int[0, forms.Length - 1], Gen.Int[0, 12_000], Gen.Int[35, 60], Gen.Bool), trial =>
        {
            var (form, offset, count, newestFirst) = trial;
            var first = frequency.PeriodOf(new DateOnly(1974, 1, 1).AddDays(offset));
            var dates = Enumerable.Range(first, count).Select(period => frequency.StartOf(period)).OrderBy(date => newestFirst ? -date.DayNumber : 0).ToList();
            var column = new DateColumn("test");
            dates.ForEach(date => column.Add(forms[form](date.ToDateTime(default)), 1));

            // Excel's day numbers under 30,000 could be R's or Stata's, so they alone need their format.
            var last = dates.Max().ToDateTime(default);
            var format = last.ToOADate() < 30_000 && forms[form](last) == $"{last.ToOADate()}" ? "excel" : null;
            Assert.Equal(dates.Select(date => frequency.PeriodOf(date)), column.Settle(format, []).Select(day => frequency.PeriodOf(DateOnly.FromDayNumber(day))));
        });
    }

    [Fact]
    public void Unix_times_read_back_in_any_unit_on_both_sides_of_1970() => Seeded(Gen.Select(OneOf(1L, 1000, 1_000_000, 1_000_000_000), Gen.Int[0, 1500]), trial =>
    {
        var dates = Enumerable.Range(trial.Item2, 120).Select(month => new DateOnly(1871, 1, 1).AddMonths(month)).ToList();
        var column = new DateColumn("test");
        dates.ForEach(date => column.Add($"{new DateTimeOffset(date, default, default).ToUnixTimeSeconds() * trial.Item1}", 1));

        Assert.Equal(dates.Select(date => date.DayNumber), column.Settle(null, []));
    });

    [Fact]
    public void Numbers_read_back()
    {
        (string Decimal, string Group)[] marks = [(".", ""), (".", ","), (".", " "), (".", "'"), (",", ""), (",", "."), (",", "\u00A0"), (",", "\u202F")];
        Seeded(Gen.Select(OneOf(marks), OneOf("N2", "N4", "E9", "R"), OneOf("{0}", "${0}", "{0} €"), Gen.Int[-999_999_999, 999_999_999].Array[5, 20]), trial =>
        {
            var (mark, format, frame, cents) = trial;
            var style = new NumberFormatInfo { NumberDecimalSeparator = mark.Decimal, NumberGroupSeparator = mark.Group };
            double[] values = [1234.25, .. cents.Select(amount => amount / 100.0)];
            var column = new NumberColumn("test");
            Array.ForEach(values, value => column.Add(string.Format(frame, value.ToString(format, style)), 1));

            column.Settle(new("test"), [column], "test", ";");

            Assert.Equal(values, column.Values);
        });
    }

    [Fact]
    public void Every_double_reads_back_to_the_bit() =>
        Seeded(Gen.Double.Where(double.IsFinite), value => Assert.Equal(value, NumberText.Parse($"{value:R}").WithPoint));

    [Theory]
    [InlineData("1871.1", 10)]
    [InlineData("1871.01", 1)]
    [InlineData("1871,1", 10)]
    public void In_year_month_point_one_is_October(string text, int month)
    {
        var column = new DateColumn("test");
        column.Add(text, 1);

        Assert.Equal(new DateOnly(1871, month, 1).DayNumber, column.Settle(null, [])[0]);
    }

    private static Gen<T> OneOf<T>(params T[] choices) => Gen.Int[0, choices.Length - 1].Select(index => choices[index]);

    /// <summary>CsCheck's own seed fixes only a run's first case, so the cases come from one fixed generator.</summary>
    private static void Seeded<T>(Gen<T> cases, Action<T> check)
    {
        var generator = new PCG(1, 2026);
        for (var trial = 0; trial < 600; trial++)
        {
            var value = cases.Generate(generator, null, out _);
            Assert.True(Record.Exception(() => check(value)) is var failure && failure is null, $"{value}: {failure?.Message}");
        }
    }
}
