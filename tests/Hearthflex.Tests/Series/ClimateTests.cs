using Hearthflex.Series;

namespace Hearthflex.Tests.Series;

public sealed class ClimateTests
{
    private static readonly Instant Start = Instant.FromUtc(2025, 1, 6, 0, 0);

    private static Climate Of(IEnumerable<float> temperatures, string zone = "UTC") =>
        new(new Weather(new TimeSeries(Start, Duration.FromHours(1), temperatures.ToArray())), DateTimeZoneProviders.Tzdb[zone]);

    [Fact]
    public void LastDay_FollowsAStepExponentially() =>
        Assert.Equal(
            10 * (1 - Math.Exp(-1)), Of(Enumerable.Range(0, 96).Select(hour => hour <= 48 ? 0f : 10)).Hours[72].LastDayC, 0.1);

    [Fact]
    public void Hour_IsLocal() => Assert.Equal(19, Of(new float[48], "America/New_York").At(Start + Duration.FromHours(24)).Hour);

    [Fact]
    public void Gap_IsUnknown()
    {
        var climate = Of([1, 1, float.NaN, float.NaN, 1, 1]);
        Assert.False(climate.At(Start + Duration.FromHours(3)).IsKnown);
        Assert.False(climate.Covers(new Interval(Start, Start + Duration.FromHours(6))));
        Assert.Equal(1, climate.At(Start + Duration.FromHours(5)).LastDayC);
    }

    // At the June solstice the noon sun stands 90° − latitude + 23.44° high.
    [Fact]
    public void Sun_StandsAtItsSolsticeHeight() =>
        Assert.Equal(90 - 50 + 23.44,
            double.RadiansToDegrees(Math.Asin(SunPosition.SineOfElevation(Instant.FromUtc(2025, 6, 21, 11, 2), 50, 15))), 0.5);
}
