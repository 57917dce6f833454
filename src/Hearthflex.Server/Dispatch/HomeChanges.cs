using Hearthflex.Homes;
using Hearthflex.Server.Cluster;
using Hearthflex.Storage;
using Hearthflex.Workflows.Operating;

namespace Hearthflex.Server.Dispatch;

/// <summary>Whatever changes a home must reach the dispatcher and the forecasts at once.</summary>
internal sealed class HomeChanges(Store store, Newsroom newsroom, IClock clock)
{
    public Home Apply(string id, Func<Home, Home> change)
    {
        var changed = Enrolment.Change(store, id, change);
        Announce();
        return changed;
    }

    public Home SetOptOut(string id, bool isOut) => Apply(id, home => home with { OptedOut = isOut });

    public Home SetNotToday(string id, bool isOff) =>
        Apply(id, home => home with { DayOff = isOff ? Enrolment.Today(store, clock.GetCurrentInstant()) : null });

    public void Announce() => newsroom.Announce(News.HomesChanged);
}
