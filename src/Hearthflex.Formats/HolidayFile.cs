using Hearthflex.Formats.Tables;
using NodaTime.Text;

namespace Hearthflex.Formats;

/// <summary>Public holidays, a date in each row. Other columns, such as a name, are for the reader.</summary>
internal static class HolidayFile
{
    private static readonly string[] DateNames = ["date", "day", "datum", "dato", "jour", "start_date"];

    public static string[] Header => ["date", "is_holiday"];

    public static object?[] Row(LocalDate date) => [LocalDatePattern.Iso.Format(date), true];

    public static List<(LocalDate Date, bool IsHoliday)> Read(string path, ImportOptions options)
    {
        using var table = new Table(path, options, DateNames);
        var date = table.Require([.. DateNames.Where(name => table.Find(name) >= 0).DefaultIfEmpty("date").Take(1)]);
        var flag = table.Find("is_holiday");
        var rows = new List<(LocalDate, bool)>();
        while (table.Next())
        {
            var stamp = Stamp.Parse(table[date]) ?? LooseStamp.Parse(table[date].ToString(), () => table.DateOrder(date));
            var day = stamp?.Local ?? throw table.Error(date, "is not a date from 1970 to 2200. Write it as 2025-12-25.");
            rows.Add(day.TimeOfDay == LocalTime.Midnight
                ? (day.Date, table.Flag(flag) ?? true)
                : throw table.Error(date, "has a time of day. Write the local date alone, as 2025-12-25."));
        }

        return rows;
    }
}
