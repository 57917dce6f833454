using Hearthflex.Homes;
using Hearthflex.Planning;
using Hearthflex.Storage;

namespace Hearthflex.Server.Dispatch;

/// <summary>The journal of a server that has its store to itself.</summary>
internal sealed class WholeJournal(Store store) : IJournal
{
    public bool MayCommand => true;

    public Duration HomesRefresh => Duration.FromSeconds(30);

    public DateTimeZone Zone() => store.Settings.ZoneOrUtc;

    public IReadOnlyList<Home> Homes(IEnumerable<string> ids) => store.Homes.Among(ids.Distinct());

    public IEnumerable<(string Home, Device Device)> Devices() => store.DeviceHolds.Named();

    public HashSet<string> CancelledEvents() => store.Orders.CancelledEvents();

    public HashSet<(string Event, int Number)> Marked() => [];

    public List<Order> Sent(Instant since) => store.Orders.Sent(since);

    public List<Order> Due(Instant now) => store.Orders.Due(now);

    public List<Order> Start(List<Order> decided, Instant now)
    {
        store.Orders.Save(decided);
        return decided;
    }

    public void Save(IEnumerable<Order> orders) => store.Orders.Save(orders);

    public void ReleaseAll() => store.Orders.ReleaseAll();

    public string? Noted(string name) => store.Settings.Get(name);

    public void Note(string name, string value) => store.Settings.Set(name, value);
}
