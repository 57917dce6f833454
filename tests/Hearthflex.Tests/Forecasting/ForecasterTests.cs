using CsCheck;
using Hearthflex.Forecasting;
using Hearthflex.Homes;
using Hearthflex.Series;
using static Hearthflex.Tests.Forecasting.Portfolios;

namespace Hearthflex.Tests.Forecasting;

public sealed class ForecasterTests
{
    // Eq. 14, 16 and 18 at 10 °C, by hand.
    private const double LossRate = 0.882, Duty = LossRate / (1.6262 * 567.91 / 284.76);

    [Theory]
    [InlineData(30, 0.5 * LossRate)]
    [InlineData(120, 1)]
    public void Paper_IsEquations24And28WithTheChanceCapped(int minutes, double chance)
    {
        var forecast = Forecaster.Forecast(Alike(100, 10), new(Lasting(minutes)) { Model = ForecastModel.Paper });
        Assert.Equal(0.88 * 100 * 2 * Duty, forecast.ReductionKw.Mean, 1e-3);
        Assert.Equal(0.88 * 100 * chance * (1 - Duty) * 2, forecast.ReboundPeakKw.Mean, 1e-3);
    }

    [Fact]
    public void Auto_LosesTheDelayAndTheLostCommands() =>
        Assert.Equal(
            0.88 * 100 * 2 * Duty * 55 / 60, Forecaster.Forecast(Alike(100, 10), new(Lasting(60))).ReductionKw.Mean, 0.01);

    [Fact]
    public void Rebound_WinsBackWhatWasShed() => Gen.Select(Gen.Double[-20, 18], Gen.Int[5, 240]).Seeded().Sample(
        (temperatureC, minutes) =>
        {
            var home = new Horizon(Lasting(minutes), Lasting(minutes)).Of(Alike(1, temperatureC), null)[0];
            var rebound = Rebound.After(home, 0, minutes);
            var wonKwh = rebound.KwhWithin(1e5) - rebound.DipKw * rebound.DipMinutes / 2 / 60;
            Assert.Equal(2 * Published.DutyCycle(temperatureC) * minutes / 60, wonKwh, 1e-4);
            Assert.True(rebound.FadeMinutes >= 0 && rebound.DipKw <= home.LoadKw(0));
        },
        threads: 1);

    [Fact]
    public void Interval_NarrowsWithSizeButNotToNothing()
    {
        static double Relative(int homes) =>
            Forecaster.Forecast(Alike(homes, 5), new(Lasting(60))).ReductionKw is var kw ? kw.Spread() / kw.Mean : 0;
        Assert.True(Relative(10) > 2 * Relative(10_000));
        Assert.InRange(Relative(10_000), 0.03, 0.1);
    }

    [Fact]
    public void WeatherForecast_WidensTheInterval()
    {
        static double Spread(float leadHours)
        {
            static TimeSeries Level(float value) =>
                new(Evening - Duration.FromDays(1), Duration.FromHours(1), Enumerable.Repeat(value, 48).ToArray());
            var climate = new Climate(new Weather(Level(8), null, Level(leadHours)), DateTimeZone.Utc);
            return Forecaster.Forecast(
                [.. Alike(500, 8).Select(home => home with { Climate = climate })], new(Lasting(60))).ReductionKw.Spread();
        }

        Assert.True(Spread(48) > 1.5 * Spread(0));
    }

    [Fact]
    public void Homes_AreLeftOutAndCounted()
    {
        // At −6.5 °C eq. 20 allows 3 / 2.268 h on medium and 1 / 2.268 h on low.
        Home[] homes =
        [
            new("medium"),
            new("low") { Flexibility = Flexibility.Low },
            new("contract") { MaxBlock = Duration.FromMinutes(45) },
            new("drop") { MaxDropK = 1 },
            new("out") { OptedOut = true },
            new("quiet") { QuietHours = [new(new LocalTime(17, 30), new LocalTime(6, 0))] },
            new("left") { EnrolledUntil = Evening },
        ];
        var forecast = Forecaster.Forecast([.. homes.Select(home => Paper(home, Steady(-6.5)))], new(Lasting(60)));
        Assert.Equal(
            new HomeCounts(included: 1, overLimit: 3, unavailable: 3, notIdentified: 0, extrapolated: 1), forecast.Homes);
    }

    [Theory]
    [InlineData(2, 1 / 1.722)]
    [InlineData(4, 3 / 1.722)]
    [InlineData(100, 2)]
    public void LongestBlock_IsEquation20WithinTheContract(double factor, double hours) =>
        Assert.Equal(
            hours, new Horizon(Lasting(60), Lasting(60))
                .Of(Alike(1, 0), new Flexibility(factor))[0].LongestBlockMinutes(0) / 60, 1e-3);

    [Fact]
    public void NoWeather_AsksForATemperature() =>
        Assert.Contains(
            "--temperature",
            Assert.Throws<InputException>(() => Forecaster.Forecast(
                Alike(1, 0), new(new(Evening + Duration.FromDays(30), Evening + Duration.FromDays(30.05))))).OnCommandLine(),
            StringComparison.Ordinal);
}
