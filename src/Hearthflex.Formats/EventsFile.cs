using Hearthflex.Formats.Tables;
using Hearthflex.Planning;
using Hearthflex.Series;

namespace Hearthflex.Formats;

internal static class EventsFile
{
    private enum Role
    {
        Treated,
        Control,
    }

    public static string[] Header =>
        ["event", "home", "start", "end", "role", "direction", "prepare_from", "event_start", "event_end", "setpoint_change_k",
            "power_kw", "heats_water"];

    /// <summary>The event's rows for these homes. They are its control group, unless it lists one.</summary>
    public static IEnumerable<object?[]> Rows(FlexEvent flexEvent, IEnumerable<string> homes, Func<string, bool> include)
    {
        var (id, window, commands, controlHomes, _, direction, prepareFrom) = flexEvent;
        var treated =
            commands.Select(
                command => (command.Home, command.From, command.Until, Role: Role.Treated, Command: (Command?)command));
        var control = (controlHomes ?? homes.Except(commands.Select(command => command.Home)))
            .Select(home => (Home: home, From: window.Start, Until: window.End, Role: Role.Control, Command: (Command?)null));
        return treated.Concat(control).Where(row => include(row.Home))
            .Select(row => new object?[]
            {
                id, row.Home, row.From, row.Until, row.Role, direction, prepareFrom, window.Start, window.End,
                row.Command?.ChangeK, row.Command?.PowerKw, row.Command?.HeatsWater,
            });
    }

    /// <param name="unstated">Gives the direction of an event, by its id, for which the file has none.</param>
    public static List<FlexEvent> Read(Table table, DateTimeZone? zone, Func<string, Direction> unstated)
    {
        int id = table.Require("event", "event_id"), home = table.Require("home", "home_id");
        int start = table.Require("start", "start_time"), end = table.Require("end", "end_time");
        int role = table.Find("role"), direction = table.Find("direction"), prepare = table.Find("prepare_from");
        int eventStart = table.Find("event_start"), eventEnd = table.Find("event_end"), change = table.Find("setpoint_change_k");
        int power = table.Find("power_kw"), water = table.Find("heats_water");
        var onDate = table.Find("date") >= 0 && table.Sample(start).Any(LooseStamp.IsClock) ? new TimeColumns(table) : null;
        Instant Time(int column, Stamp? stamp) => stamp is not { } known ? table.Time(column, zone) ?? throw table.Empty(column)
            : zone is null && known.Offset is null ? throw table.Error(column, Cells.NeedsZone)
            : table.Locate(() => known.In(zone ?? DateTimeZone.Utc));
        var rows = new List<Row>();
        while (table.Next())
        {
            Instant from = Time(start, onDate?.Start()), until = Time(end, onDate?.End());
            var prepareFrom = table.Time(prepare, zone);
            if (until <= from || prepareFrom > from)
            {
                throw table.Error("the times are out of order. The start must be before the end, and not before prepare_from.");
            }

            var kelvin = table.Number(change);
            double? changeK = double.IsNaN(kelvin) ? null : kelvin;
            if (changeK is 0 or < -Command.MostChangeK or > Command.MostChangeK)
            {
                throw table.Error(
                    $"setpoint_change_k is {changeK}. Give up to {Command.MostChangeK} K either way, or none for a block.");
            }

            rows.Add(new Row(
                table.Id(id), table.Id(home), new Interval(from, until), table.Choice<Role>(role) ?? Role.Treated,
                table.Choice<Direction>(direction), prepareFrom, table.Time(eventStart, zone), table.Time(eventEnd, zone),
                changeK, table.Number(power, 0, 1000), table.Flag(water), table.Line));
        }

        return [.. rows.DistinctBy(row => row with { Line = 0 })
            .GroupBy(row => row.Event).Select(same => Join([.. same], table.Path, role >= 0, unstated))];
    }

    private static CommandAction ActionOf(Row row, Direction direction) =>
        row.PowerKw is not null ? CommandAction.Power
        : row.ChangeK is not null ? CommandAction.Setpoint
        : direction == Direction.Decrease ? CommandAction.Block : CommandAction.Boost;

    private static FlexEvent Join(List<Row> rows, string path, bool hasRoles, Func<string, Direction> unstated)
    {
        InputException Error(Row row, string text) => new($"{path}, line {row.Line}: event '{row.Event}' {text}");
        var direction = rows.Find(row => row.Direction is not null)?.Direction ?? unstated(rows[0].Event);
        if (rows.Find(row => (row.Direction ?? direction) != direction) is { } contrary)
        {
            throw Error(contrary, "has both directions. Make it two events.");
        }

        foreach (var same in rows.GroupBy(row => row.Home, (_, same) => same.OrderBy(row => row.Window.Start).ToList()))
        {
            if (same.Skip(1).Where((row, i) => row.Role != same[i].Role || row.Window.Overlaps(same[i].Window))
                .FirstOrDefault() is { } clash)
            {
                throw Error(clash, $"has conflicting rows for home '{clash.Home}'. Keep one of them.");
            }
        }

        var treated = rows.FindAll(row => row.Role == Role.Treated);
        if (treated.Count == 0)
        {
            throw Error(rows[0], "has only control homes. Add its treated homes.");
        }

        Instant? Stated(Func<Row, Instant?> time, string column) =>
            rows.Where(row => time(row) is not null).DistinctBy(time).ToList() is [_, var other, ..]
                ? throw Error(other, $"has two values of {column}. Give all its rows the same.")
                : rows.Min(time);

        Instant first = treated.Min(row => row.Window.Start), last = treated.Max(row => row.Window.End);
        var start = Stated(row => row.EventStart, "event_start") ?? first;
        var end = Stated(row => row.EventEnd, "event_end") ?? last;
        if (end <= start || end <= first || start >= last)
        {
            throw Error(rows[0], "has no treated home between event_start and event_end. Correct these, or leave them out.");
        }

        return new FlexEvent(
            rows[0].Event,
            new Interval(start, end),
            [
                .. treated.Select(
                    row => new Command(row.Home, ActionOf(row, direction), row.Window.Start, row.Window.End, row.ChangeK)
                {
                    PowerKw = row.PowerKw,
                    HeatsWater = row.HeatsWater,
                }),
            ],
            hasRoles ? [.. rows.Where(row => row.Role == Role.Control).Select(row => row.Home).Distinct()] : null,
            EventStatus.Imported,
            direction,
            rows.Min(row => row.PrepareFrom));
    }

    private sealed record Row(
        string Event, string Home, Interval Window, Role Role, Direction? Direction,
        Instant? PrepareFrom, Instant? EventStart, Instant? EventEnd, double? ChangeK, double? PowerKw,
        bool? HeatsWater, int Line);
}
