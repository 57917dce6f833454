using System.Data.Common;
using Hearthflex.Server.Hosting;
using Hearthflex.Server.Nodes;
using Hearthflex.Storage;
using Hearthflex.Workflows.Events;

namespace Hearthflex.Server.Dispatch;

/// <summary>A stop took effect, but the store could not be written.</summary>
internal sealed class StopNotStoredException(bool outlastsRestart) : Exception(
    "The commands are being ended, but the store cannot be written just now. " + (outlastsRestart
        ? "The server has kept this request in reserved space, obeys it after a restart too, and will store it as soon as it can."
        : "The server has this request in memory alone: a restart would undo it. Repeat it once the store works."))
{
    public bool OutlastsRestart => outlastsRestart;
}

/// <summary>Releases first and stores after, as often as it takes.</summary>
internal sealed class Stops(
    Store store, UnstoredStops unstored, Notifications notifications, ServerClock clock, ILogger<Stops> logger, ServerMetrics metrics)
    : Loop(clock, logger, metrics)
{
    private readonly ServerClock _clock = clock;
    private readonly Lock _storing = new();

    protected override Duration Pause => Duration.FromSeconds(1);

    /// <param name="subject">An event or a home that is known to exist.</param>
    /// <exception cref="StopNotStoredException">It took effect all the same.</exception>
    public void Apply(StopKind kind, string subject = "")
    {
        var stop = new Stop(kind, subject, _clock.GetCurrentInstant().ToDateTimeOffset());
        var outlastsRestart = unstored.Add(stop);
        notifications.Announce(stop);
        if (!TryStore())
        {
            throw new StopNotStoredException(outlastsRestart);
        }
    }

    /// <inheritdoc cref="Apply" path="/exception"/>
    public void Cancel(string id)
    {
        StoredEvents.CheckCancellable(store, id, _clock.GetCurrentInstant());
        Apply(StopKind.Cancel, id);
    }

    /// <summary>Call it before anything that undoes a stop, which a stop that is stored later would undo in turn.</summary>
    public void StoreAll()
    {
        lock (_storing)
        {
            while (unstored.All is [var stop, ..])
            {
                try
                {
                    stop.WriteTo(store);
                }
                catch (InputException fault) when (fault.InnerException is not DbException)
                {
                    // Its home was erased meanwhile.
                }

                notifications.Announce(News.HomesChanged);
                unstored.Remove(stop);
            }
        }
    }

    public override Task StartAsync(CancellationToken cancellationToken)
    {
        unstored.Reserve();
        return base.StartAsync(cancellationToken);
    }

    protected override Task Round(CancellationToken cancellation) => Task.Run(TryStore, cancellation);

    private bool TryStore()
    {
        try
        {
            StoreAll();
            return true;
        }
        catch (Exception fault) when (fault is InputException or DbException)
        {
            return false;
        }
    }
}
