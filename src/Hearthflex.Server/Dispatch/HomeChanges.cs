using Hearthflex.Homes;
using Hearthflex.Server.Nodes;
using Hearthflex.Storage;
using Hearthflex.Workflows.Enrolling;

namespace Hearthflex.Server.Dispatch;

/// <summary>Whatever changes a home must reach the dispatcher and the forecasts at once.</summary>
internal sealed class HomeChanges(Store store, Notifications notifications, Stops stops, UnstoredStops unstored)
{
    /// <summary>With what the household has said, stored or not.</summary>
    public Home Find(string id) => unstored.All.Aggregate(Enrolment.Find(store, id), (home, stop) => stop.ApplyTo(home, store));

    public Home Apply(string id, Func<Home, Home> change)
    {
        stops.StoreAll();
        var changed = Enrolment.Change(store, id, change);
        Announce();
        return changed;
    }

    public Home SetOptOut(string id, bool isOut) =>
        isOut ? Withdraw(StopKind.OptOut, id) : Apply(id, home => home with { OptedOut = false });

    public Home SetNotToday(string id, bool isOff) =>
        isOff ? Withdraw(StopKind.DayOff, id) : Apply(id, home => home with { DayOff = null });

    public Home Withdraw(StopKind kind, string id)
    {
        stops.Apply(kind, Enrolment.Find(store, id).Id);
        return Enrolment.Find(store, id);
    }

    public void Announce() => notifications.Announce(News.HomesChanged);
}
