using Hearthflex.Planning;
using Hearthflex.Storage;
using Hearthflex.Workflows.Events;
using Hearthflex.Workflows.Operating;

namespace Hearthflex.Server.Dispatch;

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
    public const string Withdrawn = "The home opted out, took the day off or left.";

    public bool Cancels(Order order) => Kind == StopKind.Cancel && order.Event == Subject;

    public bool Withdraws(Order order) => Kind is StopKind.OptOut or StopKind.DayOff or StopKind.Leave && order.Command.Home == Subject;

    /// <summary>Doing it twice does no harm.</summary>
    public void WriteTo(Store store)
    {
        var at = Instant.FromDateTimeOffset(At);
        switch (Kind)
        {
            case StopKind.ReleaseAll:
                store.Orders.ReleaseAll();
                break;
            case StopKind.Cancel:
                StoredEvents.Cancel(store, Subject);
                break;
            case StopKind.OptOut:
                Enrolment.Change(store, Subject, home => home with { OptedOut = true });
                break;
            case StopKind.DayOff:
                Enrolment.Change(store, Subject, home => home with { DayOff = Enrolment.Today(store, at) });
                break;
            case StopKind.Leave:
                Enrolment.Leave(store, Subject, at);
                break;
        }
    }
}
