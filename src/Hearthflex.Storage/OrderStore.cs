using System.Text.Json;
using Hearthflex.Homes;
using Hearthflex.Planning;
using Hearthflex.Storage.Engines;
using NodaTime.Serialization.SystemTextJson;

namespace Hearthflex.Storage;

/// <summary>How many of an event's orders fared alike.</summary>
/// <param name="Confirmed">Those of them that a device confirmed.</param>
internal sealed record OrderCount(OrderState State, string? Note, bool IsSpare, int Orders, int Confirmed);

/// <summary>The dispatcher's journal.</summary>
internal sealed class OrderStore(Database database)
{
    private const string Updated =
        "until_time = excluded.until_time, state = excluded.state, sent_at = excluded.sent_at, confirmed_at = excluded.confirmed_at, "
        + "ended_at = excluded.ended_at, device_protocol = excluded.device_protocol, device_address = excluded.device_address";

    private const string IsOpen = "(orders.state IN ('Sent', 'Active') OR orders.device_address IS NOT NULL)";

    private static readonly JsonSerializerOptions Json =
        new JsonSerializerOptions().ConfigureForNodaTime(DateTimeZoneProviders.Tzdb);

    /// <summary>Whether only a person may approve an event.</summary>
    public bool IsHalted
    {
        get => new SettingStore(database).Get("halted") == "yes";
        set => new SettingStore(database).Set("halted", value ? "yes" : "no");
    }

    public List<Order> Of(string eventId) => Read("event = @0", eventId);

    public List<Order> OfHome(string home, Instant since) => Read("home = @0 AND until_time > @1", home, since);

    public List<OrderCount> Counts(string eventId) => database.Query(
        "SELECT state, note, is_spare, COUNT(*), COUNT(confirmed_at) FROM orders WHERE event = @0 GROUP BY state, note, is_spare",
        row => new OrderCount(
            Enum.Parse<OrderState>(row.GetString(0)), row.Text(1), row.GetBoolean(2), row.GetInt32(3), row.GetInt32(4)),
        eventId);

    /// <summary>A page of those that failed, were skipped or were cut short, by number.</summary>
    public List<Order> Troubled(string eventId, int skip, int count) =>
        Select("event = @0 AND note IS NOT NULL ORDER BY number LIMIT @1 OFFSET @2", eventId, count, skip);

    public List<Order> Spares(string eventId, int count) =>
        Select("event = @0 AND is_spare ORDER BY number LIMIT @1", eventId, count);

    /// <summary>Whether the event has been approved.</summary>
    public bool Has(string eventId) =>
        database.Query("SELECT 1 FROM orders WHERE event = @0 LIMIT 1", _ => true, eventId).Count > 0;

    public List<Order> Due(Instant now, int? shard = null) => Read($"{In(shard)}state = 'Waiting' AND from_time <= @0", now);

    /// <summary>
    /// Those that were ever sent, and either may still hold a device or were to end after <paramref name="since"/>.
    /// </summary>
    public List<Order> Sent(Instant since, int? shard = null) =>
        Read($"{In(shard)}({IsOpen} OR (state IN ('Done', 'Failed') AND until_time > @0))", since);

    /// <summary>The shard's running orders that <see cref="ReleaseAll"/> has marked.</summary>
    public HashSet<(string Event, int Number)> Marked(int shard) =>
        Keys(shard, "note IS NOT NULL AND state IN ('Sent', 'Active')");

    /// <summary>Adds the orders, or replaces those with their numbers: all or none.</summary>
    public void Save(IEnumerable<Order> orders) =>
        database.Transaction(Subject.Orders, () => database.InsertEach(
            Upsert("note = excluded.note, reason = excluded.reason"), orders.Select(Values)));

    /// <summary>
    /// Journals a shard's orders as sent or skipped, unless they have stopped waiting. Call it within a transaction.
    /// </summary>
    /// <returns>The orders, without those that must not be sent after all.</returns>
    public List<Order> Start(int shard, List<Order> decided)
    {
        Update(decided, "orders.state = 'Waiting'");
        var sent = Keys(shard, "state = 'Sent'");
        return decided.FindAll(order => !order.IsRunning || sent.Contains((order.Event, order.Number)));
    }

    /// <summary>Lets orders that were journalled as sent, but never were, wait again as they are given here.</summary>
    public void UndoStart(IEnumerable<Order> waiting) => database.ExecuteEach(
        "UPDATE orders SET state = CASE WHEN note IS NULL THEN 'Waiting' ELSE 'Skipped' END, sent_at = NULL, until_time = @2, "
        + "device_protocol = NULL, device_address = NULL WHERE event = @0 AND number = @1 AND state = 'Sent'",
        waiting.Select(order => new object?[] { order.Event, order.Number, order.Command.Until }));

    /// <summary>Journals what became of open orders. A mark for release stays, and so does the name of an erased home.</summary>
    public void Advance(IEnumerable<Order> orders) => Update(orders, IsOpen);

    /// <summary>Gives their shards to the orders from before there were any.</summary>
    public void FillInShards()
    {
        var homes = database.Query("SELECT DISTINCT home FROM orders WHERE shard IS NULL", row => row.GetString(0));
        foreach (var some in homes.Chunk(1000))
        {
            database.Transaction(Subject.Orders, () => database.ExecuteEach(
                "UPDATE orders SET shard = @1 WHERE home = @0", some.Select(home => new object?[] { home, Shards.Of(home) })));
        }
    }

    /// <summary>Skips every waiting order, marks the running ones for release, and halts automatic approvals.</summary>
    public void ReleaseAll() => database.Transaction(Subject.Orders, () =>
    {
        const OrderReason Reason = OrderReason.AllReleased;
        database.Execute(
            "UPDATE orders SET state = 'Skipped', reason = @0, note = @1 WHERE state = 'Waiting'", Reason, Reason.Words());
        database.Execute("UPDATE orders SET reason = @0, note = @1 WHERE state IN ('Sent', 'Active')", Reason, Reason.Words());
        IsHalted = true;
    });

    public void SkipWaiting(string eventId, OrderReason reason) => database.Execute(
        "UPDATE orders SET state = 'Skipped', reason = @1, note = @2 WHERE event = @0 AND state = 'Waiting'",
        eventId, reason, reason.Words());

    public void SkipWaitingOf(IEnumerable<string> homes, OrderReason reason) => database.ExecuteEach(
        "UPDATE orders SET state = 'Skipped', reason = @1, note = @2 WHERE home = @0 AND state = 'Waiting'",
        homes.Select(home => new object?[] { home, reason, reason.Words() }));

    public HashSet<string> CancelledEvents() =>
        [.. database.Query("SELECT id FROM events WHERE status = 'Cancelled'", row => row.GetString(0))];

    private static string In(int? shard) => shard is null ? "" : $"shard = {shard} AND ";

    private static object?[] Values(Order order) =>
    [
        order.Event, order.Number, order.Command.Home, order.Command.Action, order.Command.From, order.Command.Until,
        order.Command.Action == CommandAction.Block ? null : JsonSerializer.Serialize(order.Command, Json),
        order.State, order.SentAt, order.ConfirmedAt, order.EndedAt, order.Note, order.IsSpare, Shards.Of(order.Command.Home),
        order.Holds?.Protocol, order.Holds?.Address, order.Reason,
    ];

    // No order is ever deleted, so this adds none. PostgreSQL takes an INSERT in bulk, but would plan an UPDATE for each row.
    private static Insert Upsert(string more) => new Insert("orders", 17).OrUpdate("event, number", $"{Updated}, {more}");

    private void Update(IEnumerable<Order> orders, string condition) =>
        database.InsertEach(
            Upsert("note = COALESCE(orders.note, excluded.note), reason = COALESCE(orders.reason, excluded.reason) "
                + $"WHERE {condition}"),
            orders.Select(Values));

    private HashSet<(string Event, int Number)> Keys(int shard, string condition) =>
    [
        .. database.Query($"SELECT event, number FROM orders WHERE {In(shard)}{condition}", row => (row.GetString(0), row.GetInt32(1))),
    ];

    private List<Order> Read(string condition, params object?[] values) =>
        Select($"{condition} ORDER BY from_time, event, number", values);

    private List<Order> Select(string clauses, params object?[] values) => database.Query(
        $"SELECT * FROM orders WHERE {clauses}",
        row => new Order(row.GetString(0), row.GetInt32(1), row.Text(6) is { } json
            ? JsonSerializer.Deserialize<Command>(json, Json)! with { Until = row.GetInstant(5) }
            : new Command(row.GetString(2), CommandAction.Block, row.GetInstant(4), row.GetInstant(5)))
        {
            State = Enum.Parse<OrderState>(row.GetString(7)),
            SentAt = row.Time(8),
            ConfirmedAt = row.Time(9),
            EndedAt = row.Time(10),
            Note = row.Text(11),
            Reason = row.Text(16) is { } reason ? Enum.Parse<OrderReason>(reason) : null,
            IsSpare = row.GetBoolean(12),
            Holds = row.Text(14) is { } protocol ? new Device(protocol, row.GetString(15)) : null,
        },
        values);
}
