using CsCheck;
using Hearthflex.Homes;
using Hearthflex.Identification;
using Hearthflex.Series;
using static Hearthflex.Tests.Identification.ToyHome;

namespace Hearthflex.Tests.Identification;

public sealed class AutoMethodTests
{
    private static HomeModel Identify(TimeSeries kw, Climate? climate = null, Home? home = null) =>
        Identifier.Identify(home ?? new Home("h"), kw, climate ?? Winter, IdentificationMethod.Auto).Model;

    private static void AssertMeanLoad(HomeModel model, Func<double, double> trueKw, double tolerance, Climate? climate = null)
    {
        var hours = Enumerable.Range(0, Days * 24).ToList();
        var ratio =
            hours.Sum(hour => model.At((climate ?? Winter).Hours[hour]).ExpectedKw) / hours.Sum(hour => trueKw(hour + 0.5));
        Assert.InRange(ratio, 1 - tolerance, 1 + tolerance);
    }

    [Theory]
    [InlineData(1)]
    [InlineData(5)]
    [InlineData(15)]
    public void Thermostat_GivesItsPowerBandAndLoad(int stepMinutes)
    {
        var model = Identify(Meter(stepMinutes, Thermostat(3, HeatingKw)));
        Assert.Equal(3, model.RunningKw!.Value.Mean, 0.06);
        Assert.Equal(0.8, model.Load!.Heating!.BandKwh!.Value, 0.08);
        AssertMeanLoad(model, HeatingKw, 0.04);
    }

    [Fact]
    public void HourlyMeter_IsInferredFromTheWeather()
    {
        var model = Identify(Meter(60, Thermostat(3, HeatingKw)));
        Assert.Contains("hourly", model.Reason, StringComparison.Ordinal);
        AssertMeanLoad(model, HeatingKw, 0.2);
    }

    [Fact]
    public void ModulatingCompressor_IsNotTakenForItsCooker()
    {
        var model = Identify(Meter(5, HeatingKw));
        Assert.Null(model.Load!.Heating!.BandKwh);
        AssertMeanLoad(model, HeatingKw, 0.2);
    }

    [Fact]
    public void CarAndSolarRoof_AreNotHeating()
    {
        static double Car(double hour) => (int)(hour / 24) % 2 == 0 && hour % 24 is > 20.3 and < 23.1 ? 11 : 0;
        var model = Identify(Meter(5, Thermostat(3, HeatingKw), Car, hour => -6 * SunWM2(hour) / 1000));
        Assert.Contains("solar roof", model.Reason, StringComparison.Ordinal);
        Assert.Equal(3, model.RunningKw!.Value.Mean, 0.1);
        AssertMeanLoad(model, HeatingKw, 0.08);
    }

    [Fact]
    public void NightStorage_IsLeftOutOfAHeatPumpsLoad()
    {
        static double Storage(double hour) => hour % 24 < 2 * HeatingKw(Math.Floor(hour / 24) * 24) ? 12 : 0;
        AssertMeanLoad(Identify(Meter(15, Thermostat(3, HeatingKw), Storage)), HeatingKw, 0.12);
    }

    [Fact]
    public void Setback_ShowsInTheHoursOfDay()
    {
        var model = Identify(Meter(5, Thermostat(4, hour => HeatingKw(hour) * (hour % 24 < 6 ? 0.5 : 1))));
        double Load(int hour) => model.At(Winter.Hours[240] with { Hour = hour }).ExpectedKw;
        Assert.Equal(0.5 * KwPerK * (BalanceC - 4), Load(9) - Load(3), 0.25);
    }

    [Fact]
    public void AirConditioner_IsCooling()
    {
        static double CoolingKw(double hour) => Math.Max(0, 0.12 * (TemperatureC(hour, 27) - 21));
        var summer = ClimateAround(27);
        var model = Identify(Meter(5, Thermostat(2.5, CoolingKw)), summer);
        Assert.Null(model.Load!.Heating);
        Assert.True(model.At(summer.Hours[300]).IsCooling);
        AssertMeanLoad(model, CoolingKw, 0.08, summer);
    }

    [Fact]
    public void BoilerOnAThermostat_IsNotHeating()
    {
        var model = Identify(Meter(5, Thermostat(2, _ => 0.3)));
        Assert.Equal(HomeStatus.NoFlexibleLoad, model.Status);
        Assert.Equal(0, model.At(Winter.Hours[0]).ExpectedKw);
    }

    [Fact]
    public void SummerAlone_CannotRuleOutHeating() =>
        Assert.Equal(HomeStatus.InsufficientData, Identify(Meter(15), ClimateAround(20)).Status);

    [Fact]
    public void HomesFile_OverrulesTheMeter() =>
        Assert.Equal(
            HomeStatus.NoFlexibleLoad, Identify(Meter(15, HeatingKw), home: new Home("h") { Appliance = Appliance.None }).Status);

    [Fact]
    public void DeadMeter_IsMissingNotZero()
    {
        var kw = Meter(15, Thermostat(3, HeatingKw)).Values.ToArray();
        kw.AsSpan(0, 14 * 96).Clear();
        AssertMeanLoad(Identify(new TimeSeries(Start, Duration.FromMinutes(15), kw)), HeatingKw, 0.05);
    }

    [Fact]
    public void TooLittleData_SaysWhatIsLacking()
    {
        var meter = Meter(15, HeatingKw);
        Assert.Contains(
            "Import more", Identify(meter.Slice(new Interval(Start, Start + Duration.FromDays(3))))
                .Reason, StringComparison.Ordinal);
        var elsewhen = new TimeSeries(Start + Duration.FromDays(400), meter.Step, meter.Values.ToArray());
        Assert.Contains("weather does not cover", Identify(elsewhen).Reason, StringComparison.Ordinal);
    }

    [Fact]
    public void AnyReadings_GiveAFiniteModelOrAReason() =>
        Gen.Select(Gen.Int[0, 4].Select(i => ((int[])[5, 7, 15, 30, 60])[i]), Gen.Float[-3, 40], Gen.Double[0, 0.3],
            Gen.Double[-15, 35], Gen.Int).Seeded().Sample(
            (step, scale, gaps, meanC, seed) =>
            {
                var random = new Random(seed);
                float Reading(int i) => random.NextDouble() < gaps / step
                    ? float.NaN
                    : scale * (random.NextDouble() < HeatingKw(i * step / 60.0) / 3 ? 1 : 0.1f * random.NextSingle());
                var climate = ClimateAround(meanC);
                var model = Identify(
                    new(Start, Duration.FromMinutes(step), Enumerable.Range(0, 20 * 1440 / step).Select(Reading).ToArray()), climate);
                Assert.NotEmpty(model.Reason);
                Assert.True(double.IsFinite(
                    (model.RunningKw?.P90 ?? 0) + (model.Quality?.Explained ?? 0) + (model.Quality?.LevelError ?? 0)));
                Assert.All(climate.Hours[..48].ToArray(),
                    hour => Assert.InRange(model.At(hour).ExpectedKw, 0, 3 * Math.Abs(scale) + 2));
            },
            iter: 60,
            threads: 1);
}
