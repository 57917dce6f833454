namespace Hearthflex.Simulation;

/// <summary>Where a fleet stands. The default is in central Europe, with clocks on UTC.</summary>
internal sealed record Site
{
    public double Latitude { get; init; } = 50;

    public double Longitude { get; init; } = 8;

    /// <summary>The zone whose clock the households live by.</summary>
    public DateTimeZone Zone { get; init; } = DateTimeZone.Utc;

    public void Check()
    {
        Require.Within("latitude", Latitude, -90, 90);
        Require.Within("longitude", Longitude, -180, 180);
    }
}
