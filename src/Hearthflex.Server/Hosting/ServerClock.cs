using System.Diagnostics;

namespace Hearthflex.Server.Hosting;

/// <summary>The wall clock, beside one that is never set. For a demonstration, both may start anywhere and run fast.</summary>
internal sealed class ServerClock(Instant? start = null, double speed = 1) : IClock
{
    private readonly Stopwatch _running = Stopwatch.StartNew();

    public double Speed => speed;

    /// <summary>Tells the time since the start in place of the stopwatch. The speed then only shortens the waits.</summary>
    public Func<Duration>? Elapsed { get; init; }

    public Duration Uptime() => Elapsed?.Invoke() ?? Duration.FromTimeSpan(_running.Elapsed * speed);

    public Instant GetCurrentInstant() => start + Uptime() ?? SystemClock.Instance.GetCurrentInstant();

    /// <summary>Waits for that long on this clock.</summary>
    public Task Wait(Duration duration, CancellationToken cancellation) =>
        Task.Delay(TimeSpan.FromMilliseconds(Math.Max(5, duration.TotalMilliseconds / speed)), cancellation);
}
