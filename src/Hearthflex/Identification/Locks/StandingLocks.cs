using Hearthflex.Homes;

namespace Hearthflex.Identification.Locks;

/// <summary>The hours in which a home's utility keeps its appliance off, and what they show of that appliance.</summary>
/// <param name="Periods">Those in force at the end of the readings, or those of the homes file.</param>
/// <param name="HourShares">By local hour, the load with the locks over that without; empty for a home without a model.</param>
/// <param name="LoadFactor">The true load over that of the home's load model.</param>
internal sealed record StandingLocks(
    IReadOnlyList<LockPeriod> Periods, float[] HourShares, LockResponse Response = default, double LoadFactor = 1)
{
    /// <summary>As in the homes file; null if none is in force.</summary>
    public string? Text => Periods.Count > 0 ? LockPeriod.Format(Periods) : null;

    /// <summary>The appliance as it would work without its locks, at the level that their steps show.</summary>
    public OperatingPoint Levelled(in OperatingPoint point) => point.IsCooling ? point : point with
    {
        ExpectedKw = LoadFactor * point.ExpectedKw,
        RunningKw = Math.Max(point.RunningKw, LoadFactor * point.ExpectedKw),
    };

    /// <summary>Its mean in that hour as the meter saw it: nothing during a lock, and more after one.</summary>
    public OperatingPoint Locked(in OperatingPoint point, int hour) => HourShares.Length == 0 || point.IsCooling
        ? point : point with
        {
            ExpectedKw =
        Math.Min(HourShares[hour] * point.ExpectedKw, Math.Max(point.RunningKw, point.ExpectedKw))
        };
}
