using Hearthflex.Formats.Tables;
using Hearthflex.Homes;
using NodaTime.Text;

namespace Hearthflex.Formats;

internal static class HomesFile
{
    private static readonly LocalTimePattern Clock = LocalTimePattern.CreateWithInvariantCulture("H:mm");

    private static readonly Field[] Fields =
    [
        new("groups", home => string.Join(';', home.Groups), (home, cell) => home with { Groups = cell.List() }),
        new("station", home => home.Station, (home, cell) => home with { Station = cell.Text() }),
        new("latitude", home => home.Latitude, (home, cell) => home with { Latitude = cell.Number(-90, 90) }),
        new("longitude", home => home.Longitude, (home, cell) => home with { Longitude = cell.Number(-180, 180) }),
        new("appliance", home => home.Appliance,
            (home, cell) => home with { Appliance = cell.Table.Choice<Appliance>(cell.Column) }),
        new("rated_kw", home => home.RatedKw, (home, cell) => home with { RatedKw = cell.Number(0, 200) }),
        new("flexibility", home => home.Flexibility?.Factor, (home, cell) => home with { Flexibility = ReadFlexibility(cell) }),
        new("max_drop_k", home => home.MaxDropK, (home, cell) => home with { MaxDropK = cell.Number(0, 20) }),
        new("max_block_minutes", home => home.MaxBlock?.TotalMinutes,
            (home, cell) => home with { MaxBlock = cell.Number(0, 10080) is { } minutes ? Duration.FromMinutes(minutes) : null }),
        new("quiet_hours", home => string.Join(';', home.QuietHours.Select(hours => $"{hours.From:HH:mm}-{hours.Until:HH:mm}")),
            (home, cell) => home with { QuietHours = Array.ConvertAll(cell.List(), period => ReadQuietHours(period, cell)) }),
        new("opted_out", home => home.OptedOut,
            (home, cell) => home with { OptedOut = cell.Table.Flag(cell.Column) ?? home.OptedOut }),
        new("enrolled_from", home => home.EnrolledFrom, (home, cell) => home with { EnrolledFrom = cell.Time() }),
        new("enrolled_until", home => home.EnrolledUntil, (home, cell) => home with { EnrolledUntil = cell.Time() }),
        new("device_protocol", home => home.DeviceProtocol, (home, cell) => home with { DeviceProtocol = cell.Text() }),
        new("device_address", home => home.DeviceAddress, (home, cell) => home with { DeviceAddress = cell.Text() }),
        new("accepts_no_timer", home => home.AcceptsNoTimer,
            (home, cell) => home with { AcceptsNoTimer = cell.Table.Flag(cell.Column) ?? false }),
        new("meter_covers", home => home.MeterCovers,
            (home, cell) => home with { MeterCovers = cell.Table.Choice<MeterCovers>(cell.Column) }),
        new("lock_hours", home => home.LockHours is null ? null : LockPeriod.Format(home.LockHours),
            (home, cell) => home with { LockHours = ReadLocks(cell) }),
    ];

    public static string[] Header => ["home", .. Fields.Select(column => column.Name)];

    public static object?[] Row(Home home) => [home.Id, .. Fields.Select(field => field.Get(home))];

    /// <summary>Each row's home: as <paramref name="find"/> knows it, changed in the columns that the table has.</summary>
    public static IEnumerable<Home> Read(Table table, DateTimeZone? zone, Func<string, Home?> find)
    {
        var id = table.Require("home", "home_id");
        var present = Fields.Select(field => (field.Set, Cell: new Cell(table, table.Find(field.Name), zone)))
            .Where(field => field.Cell.Column >= 0).ToList();
        var seen = new Dictionary<string, (int Line, string Cells)>();
        while (table.Next())
        {
            var name = table.Id(id);
            var cells = string.Join('\n', present.Select(field => field.Cell.Text()));
            if (!seen.TryAdd(name, (table.Line, cells)) && seen[name].Cells != cells)
            {
                throw table.Error($"home '{name}' has other details on line {seen[name].Line}. Keep one row for each home.");
            }

            var before = find(name) ?? new Home(name);
            var home = present.Aggregate(before, (known, field) => field.Set(known, field.Cell));

            // A bad device that the store already has must not keep a home from opting out.
            if (home.Device != before.Device && home.Device?.Problem is { } problem)
            {
                throw table.Error($"home '{name}': {problem}");
            }

            yield return home.EnrolledUntil < home.EnrolledFrom
                ? throw table.Error($"home '{name}' has enrolled_until before enrolled_from. Correct one of them.")
                : home;
        }
    }

    private static Flexibility? ReadFlexibility(Cell cell) =>
        cell.Text() is { } text ? cell.Table.Locate(() => Flexibility.Parse(text.Replace(',', '.'))) : null;

    private static LockPeriod[]? ReadLocks(Cell cell) => cell.Text() is not { } text ? null
        : LockPeriod.Parse(text) switch
        {
            null => throw cell.Table.Error(
                cell.Column, "is not a list of periods. Write it as 08:00-10:00;Mon-Fri 19:00-21:00, or none."),
            var periods when LockPeriod.Overlap(periods) =>
                throw cell.Table.Error(cell.Column, "has periods that overlap or meet. Write each lock as one period."),
            var periods => periods,
        };

    private static QuietHours ReadQuietHours(string period, Cell cell) =>
        period.Replace("24:00", "0:00").Split(['-', '–'], StringSplitOptions.TrimEntries).Select(Clock.Parse).ToArray()
            is [{ Success: true } from, { Success: true } until]
            ? new QuietHours(from.Value, until.Value)
            : throw cell.Table.Error(cell.Column, "is not a list of periods. Write it as 22:00-06:00;12:00-13:00.");

    private sealed record Field(string Name, Func<Home, object?> Get, Func<Home, Cell, Home> Set);

    private sealed record Cell(Table Table, int Column, DateTimeZone? Zone)
    {
        public string? Text() => Table.Text(Column);

        public double? Number(double least, double most) => Table.Number(Column, least, most);

        public Instant? Time() => Table.Time(Column, Zone);

        public string[] List() =>
            Text()?.Split([';', ',', '|'], StringSplitOptions.TrimEntries | StringSplitOptions.RemoveEmptyEntries) ?? [];
    }
}
