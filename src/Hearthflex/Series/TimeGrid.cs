namespace Hearthflex.Series;

internal static class TimeGrid
{
    /// <summary>The last multiple of <paramref name="step"/> since the Unix epoch at or before the time.</summary>
    public static Instant FloorTo(this Instant time, Duration step)
    {
        long ticks = time.ToUnixTimeTicks(), width = step.BclCompatibleTicks;
        return Instant.FromUnixTimeTicks(ticks - (ticks % width + width) % width);
    }

    public static bool Overlaps(this Interval one, Interval other) => one.Start < other.End && other.Start < one.End;
}
