using Hearthflex.Series;
using Hearthflex.Simulation;
using static Hearthflex.Tests.Simulation.Scenes;

namespace Hearthflex.Tests.Simulation;

public class WeatherMakerTests
{
    [Fact]
    public void Weather_HasTheMeanAskedFor() =>
        Assert.Equal(
            -7, new WeatherMaker(1) { MeanTemperatureC = -7 }.Make(Hours(0, 240)).TemperatureC.Mean(Hours(0, 240)), 1e-4);

    [Fact]
    public void Weather_OfAnInstantDoesNotDependOnTheSpan() => Assert.Equal(
        Bits(new WeatherMaker(1).Make(Hours(0, 96)).TemperatureC.Slice(Hours(24, 48))),
        Bits(new WeatherMaker(1).Make(Hours(24, 48)).TemperatureC));

    [Theory]
    [InlineData(50)]
    [InlineData(-50)]
    public void Year_IsLikeCentralEuropes_WithTheSeasonsOfItsHemisphere(double latitude)
    {
        var year = Hours(0, 8760);

        var (temperature, solar, _) = new WeatherMaker(1) { Site = new() { Latitude = latitude } }.Make(year);

        Assert.InRange(temperature.Mean(year), 8, 11);
        Assert.InRange(Math.Sign(latitude) * (temperature.Mean(Hours(4000, 5400)) - temperature.Mean(Hours(0, 1000))), 13, 23);
        Assert.InRange(solar!.Mean(year) * 8.76, 950, 1350);
        Assert.All(Enumerable.Range(0, 500), i =>
            Assert.InRange(solar[i], 0, SunPosition.ClearSkyWM2(solar.TimeAt(i), latitude, 8) + 0.01));
    }
}
