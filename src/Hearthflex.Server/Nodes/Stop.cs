using Hearthflex.Homes;
using Hearthflex.Planning;
using Hearthflex.Storage;
using Hearthflex.Workflows.Enrolling;
using Hearthflex.Workflows.Events;

namespace Hearthflex.Server.Nodes;

internal enum StopKind
{
    ReleaseAll,
    Cancel,
    OptOut,
    DayOff,
    Leave,
}

/// <summary>Somebody's word that commands must end. It takes effect whether or not the store can be written.</summary>
/// <param name="Subject">The event that is cancelled, or the home that withdraws.</param>
internal sealed record Stop(StopKind Kind, string Subject, DateTimeOffset At)
{
    public bool Cancels(Order order) => Kind == StopKind.Cancel && order.Event == Subject;

    public bool Withdraws(Order order) =>
        Kind is StopKind.OptOut or StopKind.DayOff or StopKind.Leave && order.Command.Home == Subject;

    /// <summary>The home as it is once this is stored.</summary>
    public Home ApplyTo(Home home, Store store) => home.Id != Subject ? home : Kind switch
    {
        StopKind.OptOut => home with { OptedOut = true },
        StopKind.DayOff => home with { DayOff = Enrolment.Today(store, Instant.FromDateTimeOffset(At)) },
        StopKind.Leave => Enrolment.Left(home, Instant.FromDateTimeOffset(At)),
        _ => home,
    };

    /// <summary>Doing it twice does no harm.</summary>
    public void WriteTo(Store store)
    {
        if (Kind == StopKind.ReleaseAll)
        {
            store.Orders.ReleaseAll();
        }
        else if (Kind == StopKind.Cancel)
        {
            StoredEvents.Cancel(store, Subject);
        }
        else
        {
            Enrolment.Change(store, Subject, home => ApplyTo(home, store));
        }
    }
}
