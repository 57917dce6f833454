namespace Hearthflex.Simulation;

/// <summary>Where a fleet stands. The default is in central Europe, with clocks on UTC.</summary>
public sealed record Site
{
    /// <summary>Degrees north.</summary>
    public double Latitude { get; init; } = 50;

    /// <summary>Degrees east.</summary>
    public double Longitude { get; init; } = 8;

    /// <summary>The zone whose clock the households live by.</summary>
    public DateTimeZone Zone { get; init; } = DateTimeZone.Utc;

    internal void Check()
    {
        Bounds.Within("latitude", Latitude, -90, 90);
        Bounds.Within("longitude", Longitude, -180, 180);
    }
}
