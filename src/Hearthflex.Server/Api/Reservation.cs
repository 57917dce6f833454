using Hearthflex.Server.Jobs;
using Hearthflex.Storage;

namespace Hearthflex.Server.Api;

/// <summary>
/// Holds an idempotency key in the store while its first request is at work. If this server is lost, it lapses.
/// </summary>
internal sealed class Reservation : IAsyncDisposable
{
    public static readonly Duration Life = Duration.FromMinutes(1);

    private readonly PeriodicTimer _timer = new((Life / 4).ToTimeSpan());
    private readonly Task _held;

    private Reservation(Action renew, Action release) => _held = Hold(renew, release);

    /// <summary>Null if another request holds the key.</summary>
    public static Reservation? Take(Store store, IClock clock, string who, string key)
    {
        var holder = $"{Guid.NewGuid():N}";
        bool Holds() => store.Reservations.Hold(who, key, holder, clock.GetCurrentInstant(), Life);
        return Holds() ? new Reservation(() => Holds(), () => store.Reservations.Release(holder)) : null;
    }

    public async ValueTask DisposeAsync()
    {
        _timer.Dispose();
        await _held;
    }

    private static void Try(Action write)
    {
        try
        {
            write();
        }
        catch (Exception fault) when (JobQueue.IsOutage(fault))
        {
            // The next renewal may get through, and what is not released lapses.
        }
    }

    private async Task Hold(Action renew, Action release)
    {
        while (await _timer.WaitForNextTickAsync())
        {
            Try(renew);
        }

        Try(release);
    }
}
