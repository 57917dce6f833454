using Hearthflex.Homes;
using Hearthflex.Series;

namespace Hearthflex.Tests.Series;

public class WeatherHistoryTests
{
    private static readonly WeatherHistory History = new(
    [
        At(0, 0), At(1, 1), At(2, 2), At(2, 12, issued: 0), At(3, 13, issued: 0), At(3, 23, issued: 2),
    ]);

    private static Instant Hour(double hour) => Instant.FromUtc(2025, 1, 6, 0, 0) + Duration.FromHours(hour);

    private static WeatherSample At(double hour, float celsius, int? issued = null) =>
        new(Hour(hour), celsius, Issued: issued is { } time ? Hour(time) : null);

    [Fact]
    public void Observed_HasNoForecast() => Assert.Equal([0, 1, 2], History.Observed()!.TemperatureC.Values.ToArray());

    [Fact]
    public void BestKnown_EndsOnTheLatestForecast()
    {
        Assert.Equal([0, 1, 2, 23], History.BestKnown()!.TemperatureC.Values.ToArray());
        Assert.Equal([0, 0, 0, 1], History.BestKnown()!.LeadHours!.Values.ToArray());
    }

    [Fact]
    public void KnownAt_UsesWhatWasIssuedByThen() =>
        Assert.Equal([0, 1, 12, 13], History.KnownAt(Hour(1))!.TemperatureC.Values.ToArray());

    [Fact]
    public void Gaps_AreBridgedOnlyIfShort()
    {
        var series = new WeatherHistory([At(0, 0), At(1, 1), At(2, 2), At(5.5, 9), At(13, 0)]).Observed()!.TemperatureC;
        Assert.Equal(6, series[4], 1e-5);
        Assert.True(float.IsNaN(series[8]));
    }

    [Fact]
    public void Station_IsTheNamedThenTheHomesOwnThenTheOnly()
    {
        var stations = new HashSet<string> { "a", "north" };
        Assert.Equal("north", Stations.Of(new Home("a") { Station = "north" }, stations));
        Assert.Equal("a", Stations.Of(new Home("a"), stations));
        Assert.Equal("north", Stations.Of(new Home("b"), new HashSet<string> { "north" }));
        Assert.Throws<InputException>(() => Stations.Of(new Home("b"), stations));
    }
}
