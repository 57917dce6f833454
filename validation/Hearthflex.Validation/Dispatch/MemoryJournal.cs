using Hearthflex.Homes;
using Hearthflex.Planning;
using Hearthflex.Server.Dispatch;

namespace Hearthflex.Validation.Dispatch;

/// <summary>
/// A store's part in dispatching, fast enough for millions of ticks. An order's number is its place in the list.
/// </summary>
internal sealed class MemoryJournal : IJournal
{
    private readonly Dictionary<string, string> _notes = [];

    public List<Order> Orders { get; } = [];

    public Dictionary<string, Home> HomesById { get; } = [];

    public HashSet<string> Cancelled { get; } = [];

    public bool IsWritable { get; set; } = true;

    public bool MayCommand => true;

    public Duration HomesRefresh => Duration.FromSeconds(30);

    public DateTimeZone Zone() => DateTimeZone.Utc;

    public IReadOnlyList<Home> Homes(IEnumerable<string> ids) => [.. HomesById.Values];

    public IEnumerable<(string Home, Device Device)> Devices() => HomesById.Values.Select(home => (home.Id, home.Device!));

    public HashSet<string> CancelledEvents() => Cancelled;

    public HashSet<(string Event, int Number)> Marked() => [];

    public List<Order> Sent(Instant since) =>
        [.. Orders.Where(order => order.SentAt is not null).OrderBy(order => order.Command.From)];

    public List<Order> Due(Instant now) =>
        Orders.FindAll(order => order.State == OrderState.Waiting && order.Command.From <= now);

    public List<Order> Start(List<Order> decided, Instant now)
    {
        Save(decided);
        return decided;
    }

    public void Save(IEnumerable<Order> orders) => Write(() => orders.ToList().ForEach(order => Orders[order.Number] = order));

    public void ReleaseAll() => Save(Orders.Where(order => order.State == OrderState.Waiting || order.IsRunning).Select(
        order => order.Because(OrderReason.AllReleased) with { State = order.IsRunning ? order.State : OrderState.Skipped }));

    public string? Noted(string name) => _notes.GetValueOrDefault(name);

    public void Note(string name, string value) => Write(() => _notes[name] = value);

    private void Write(Action work)
    {
        if (!IsWritable)
        {
            throw new IOException("The disk is full.");
        }

        work();
    }
}
