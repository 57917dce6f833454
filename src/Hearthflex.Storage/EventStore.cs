using System.Data.Common;
using System.Text.Json;
using Hearthflex.Planning;
using Hearthflex.Storage.Engines;

namespace Hearthflex.Storage;

/// <summary>An event without its commands, of which there may be very many.</summary>
/// <param name="WasSent">Whether any of its commands was sent from here.</param>
internal sealed record EventHeading(
    string Id, Interval Window, EventStatus Status, bool IsApproved, bool IsVerified, bool WasReleased, bool WasSent)
{
    public Origin Origin { get; init; }

    /// <summary>Whether it was cancelled or stopped, so that only what was sent of it counts.</summary>
    public bool IsCalledOff => Status == EventStatus.Cancelled || WasReleased;

    public Stage StageAt(Instant now) => this switch
    {
        { Status: EventStatus.Cancelled, WasReleased: false } => Stage.Cancelled,
        { IsVerified: true } => Stage.Verified,
        { WasReleased: true } => Stage.Stopped,
        { Status: EventStatus.Planned, IsApproved: false } => Stage.Planned,
        _ when now >= Window.End => Stage.Ended,
        _ => now >= Window.Start || WasSent ? Stage.Running : Stage.Approved,
    };
}

internal sealed class EventStore(Database database)
{
    /// <summary>Every event, cancelled ones too, in order of start.</summary>
    public IReadOnlyList<FlexEvent> All() => Read(null);

    /// <summary>
    /// The events that move homes, in order of start. One that was cancelled or stopped is there with what was sent of it, as a
    /// planned event, or else not at all.
    /// </summary>
    public List<FlexEvent> InEffect()
    {
        var calledOff = Headings().Where(heading => heading.IsCalledOff).Select(heading => heading.Id).ToHashSet();
        return [.. All().Select(
            flexEvent => calledOff.Contains(flexEvent.Id) ? SentPart(flexEvent) : flexEvent).OfType<FlexEvent>()];
    }

    /// <summary>Whether cancelling it, or a release of all homes, ended or skipped some of its orders.</summary>
    public bool WasCutShort(string id) => database.Query(
        "SELECT 1 FROM orders WHERE event = @0 AND reason IN (@1, @2) LIMIT 1", _ => true,
        id, OrderReason.AllReleased, OrderReason.Cancelled).Count > 0;

    /// <summary>Whether some of its orders still run, or are yet to.</summary>
    public bool HasOpenOrders(string id, Instant now) => database.Query(
        "SELECT 1 FROM orders WHERE event = @0 AND state IN ('Waiting', 'Sent', 'Active') AND until_time > @1 LIMIT 1", _ => true,
        id, now).Count > 0;

    /// <summary>Of every event in order of start, or of one.</summary>
    public List<EventHeading> Headings(string? id = null) => database.Query(
        $"""
        SELECT id, start_time, end_time, status,
          EXISTS (SELECT 1 FROM orders WHERE event = events.id), EXISTS (SELECT 1 FROM verifications WHERE event = events.id),
          EXISTS (SELECT 1 FROM orders WHERE event = events.id AND reason = @1),
          EXISTS (SELECT 1 FROM orders WHERE event = events.id AND sent_at IS NOT NULL), origin
        FROM events {(id is null ? "" : "WHERE id = @0")} ORDER BY start_time, id
        """,
        row => new EventHeading(
            row.GetString(0), new Interval(row.GetInstant(1), row.GetInstant(2)), Enum.Parse<EventStatus>(row.GetString(3)),
            row.GetBoolean(4), row.GetBoolean(5), row.GetBoolean(6), row.GetBoolean(7))
        {
            Origin = Enum.Parse<Origin>(row.GetString(8)),
        },
        id, OrderReason.AllReleased);

    public FlexEvent? Find(string id) => Read(id).FirstOrDefault();

    /// <summary>
    /// The home's commands in every event, approved or not, the latest first. Only their times and actions are read.
    /// </summary>
    public List<Order> CommandsOf(string home) => database.Query(
        "SELECT event, position, action, from_time, until_time FROM commands WHERE home = @0 ORDER BY from_time DESC, event",
        row => new Order(
            row.GetString(0), row.GetInt32(1),
            new Command(home, Enum.Parse<CommandAction>(row.GetString(2)), row.GetInstant(3), row.GetInstant(4))),
        home);

    public Origin OriginOf(string id) =>
        database.Query("SELECT origin FROM events WHERE id = @0", row => Enum.Parse<Origin>(row.GetString(0)), id)
            .FirstOrDefault();

    /// <summary>Adds the event, or replaces the one with its id, which keeps its origin.</summary>
    public void Save(FlexEvent flexEvent) =>
        Save(flexEvent, flexEvent.Status == EventStatus.Planned ? Origin.Plan : Origin.Import);

    public void Save(FlexEvent flexEvent, Origin origin) => database.Transaction(() =>
    {
        var (id, window, commands, controlHomes, status, direction, prepareFrom) = flexEvent;
        var controlJson = controlHomes is null ? null : JsonSerializer.Serialize(controlHomes);
        database.Execute("DELETE FROM commands WHERE event = @0", id);
        database.Execute(
            """
            INSERT INTO events VALUES (@0, @1, @2, @3, @4, @5, @6, @7) ON CONFLICT (id) DO UPDATE SET
              start_time = excluded.start_time, end_time = excluded.end_time, status = excluded.status,
              direction = excluded.direction, prepare_from = excluded.prepare_from, control_homes = excluded.control_homes
            """,
            id, window.Start, window.End, status, direction, prepareFrom, controlJson, origin);
        AddCommands(id, 0, commands);
    });

    /// <param name="first">How many the event has already.</param>
    public void AddCommands(string id, int first, IEnumerable<Command> commands) => database.InsertEach(
        new Insert("commands", 9),
        commands.Select((command, i) => new object?[]
        {
            id, first + i, command.Home, command.Action, command.From, command.Until, command.ChangeK ?? command.DriftK,
            command.PowerKw, command.HeatsWater,
        }));

    public void SetStatus(string id, EventStatus status) =>
        database.Execute("UPDATE events SET status = @1 WHERE id = @0", id, status);

    /// <summary>What was asked and promised, if the event was planned here.</summary>
    public string? PlanJson(string id) =>
        database.Query("SELECT json FROM plans WHERE event = @0", row => row.GetString(0), id).FirstOrDefault();

    public void AddPlanJson(string id, string json) => database.Execute("INSERT INTO plans VALUES (@0, @1)", id, json);

    /// <summary>The buildings and schedules of an activated offer.</summary>
    public string? ActivationJson(string id) =>
        database.Query("SELECT json FROM activations WHERE event = @0", row => row.GetString(0), id).FirstOrDefault();

    public void AddActivationJson(string id, string json) =>
        database.Execute("INSERT INTO activations VALUES (@0, @1)", id, json);

    // The column change_k holds how far a command moves the rooms: by their setpoint, or by the heat pump's power.
    private static Command ReadCommand(DbDataReader row)
    {
        var command = new Command(
            row.GetString(1), Enum.Parse<CommandAction>(row.GetString(2)), row.GetInstant(3), row.GetInstant(4))
        {
            PowerKw = row.Number(6),
            HeatsWater = row.IsDBNull(7) ? null : row.GetBoolean(7),
        };
        return command.Action == CommandAction.Power
            ? command with { DriftK = row.Number(5) } : command with { ChangeK = row.Number(5) };
    }

    private FlexEvent? SentPart(FlexEvent flexEvent)
    {
        var orders = new OrderStore(database).Of(flexEvent.Id);
        List<Command> sent = [.. orders.Where(order => order.SentAt is not null).Select(order => order.AsHeld())];
        return sent.Count == 0 ? null : flexEvent with { Commands = sent, Status = EventStatus.Planned };
    }

    private List<FlexEvent> Read(string? id)
    {
        var commands = database.Query(
            $"SELECT event, home, action, from_time, until_time, change_k, power_kw, heats_water FROM commands "
            + $"{(id is null ? "" : "WHERE event = @0")} ORDER BY event, position",
            row => (Event: row.GetString(0), Command: ReadCommand(row)),
            id).ToLookup(row => row.Event, row => row.Command);
        return database.Query(
            "SELECT id, start_time, end_time, control_homes, status, direction, prepare_from FROM events "
            + $"{(id is null ? "" : "WHERE id = @0")} ORDER BY start_time, id",
            row => new FlexEvent(
                row.GetString(0),
                new Interval(row.GetInstant(1), row.GetInstant(2)),
                [.. commands[row.GetString(0)]],
                row.Text(3) is { } json ? JsonSerializer.Deserialize<string[]>(json) : null,
                Enum.Parse<EventStatus>(row.GetString(4)),
                Enum.Parse<Direction>(row.GetString(5)),
                row.Time(6)),
            id);
    }
}
