using Hearthflex.Homes;
using Hearthflex.Identification;
using Hearthflex.Series;
using Hearthflex.Storage;
using static Hearthflex.Tests.Identification.ToyHome;

namespace Hearthflex.Tests.Identification;

public sealed class ApplianceMeterTests
{
    private const double StandbyKw = 0.02;

    private static HomeModel Identify(TimeSeries kw, MeterCovers? stated = null, Climate? climate = null) =>
        Identifier.Identify(new Home("h") { MeterCovers = stated }, kw, climate ?? Winter, IdentificationMethod.Auto).Model;

    private static TimeSeries OwnMeter(int stepMinutes, Func<double, double> kw) => new TimeSeries(
        Start, Duration.FromMinutes(1), Enumerable.Range(0, Days * 1440).Select(i => (float)(StandbyKw + kw(i / 60.0))).ToArray())
        .Resample(Duration.FromMinutes(stepMinutes));

    private static double OffAtNight(double hour) => hour % 24 is >= 1 and < 4 ? 0 : HeatingKw(hour);

    private static double LastWeekKw(HomeModel model, int hourOfDay) =>
        Enumerable.Range(Days - 7, 7).Average(day => model.At(Winter.Hours[24 * day + hourOfDay]).ExpectedKw);

    private static void AssertMeanLoad(HomeModel model, Func<double, double> trueKw, double tolerance)
    {
        var hours = Enumerable.Range(0, Days * 24).ToList();
        var ratio = hours.Sum(hour => model.At(Winter.Hours[hour]).ExpectedKw) / hours.Sum(hour => trueKw(hour + 0.5));
        Assert.InRange(ratio, 1 - tolerance, 1 + tolerance);
    }

    [Theory]
    [InlineData(15)]
    [InlineData(60)]
    public void ModulatingHeatPump_IsRecognisedAndLosesNoHousehold(int stepMinutes)
    {
        var model = Identify(OwnMeter(stepMinutes, OffAtNight));
        Assert.Equal(MeterCovers.Appliance, model.MeterCovers);
        Assert.Contains("only the appliance", model.Reason, StringComparison.Ordinal);
        Assert.Equal(Control.HeatingCurve, model.At(Winter.Hours[100]).Control);
        AssertMeanLoad(model, hour => StandbyKw + OffAtNight(hour), 0.03);
    }

    [Fact]
    public void OnOffHeatPump_KeepsItsPowerAndThermostat()
    {
        var model = Identify(OwnMeter(5, Thermostat(3, HeatingKw)), MeterCovers.Appliance);
        Assert.Equal(3, model.RunningKw!.Value.Mean, 0.06);
        Assert.Equal(Control.Thermostat, model.Load!.Heating!.Control);
        AssertMeanLoad(model, hour => StandbyKw + HeatingKw(hour), 0.03);
    }

    [Fact]
    public void Household_IsNotTakenForStandby() => Assert.Equal(MeterCovers.Home, Identify(Meter(15, OffAtNight)).MeterCovers);

    [Fact]
    public void FrugalHousehold_ThatNowAndThenDrawsNextToNothing_IsNotTakenForStandby()
    {
        var random = new Random(1);
        double[] fridgeKw = [.. Enumerable.Range(0, Days * 24).Select(_ => 0.12 * random.NextDouble())];
        var kw = OwnMeter(60, hour => OffAtNight(hour) + fridgeKw[(int)hour] + (hour % 24 is >= 17 and < 21 ? 0.5 : 0));
        Assert.Equal(MeterCovers.Home, Identify(kw).MeterCovers);
    }

    [Fact]
    public void SolarRoof_IsNotTakenForStandby()
    {
        var net = Meter(60, HeatingKw, hour => -0.012 * SunWM2(hour));
        var imported = new TimeSeries(net.Start, net.Step, Array.ConvertAll(net.Values.ToArray(), kw => Math.Max(0, kw)));
        Assert.Equal(MeterCovers.Home, Identify(net).MeterCovers);
        Assert.Equal(MeterCovers.Home, Identify(imported).MeterCovers);
    }

    [Fact]
    public void HomesFile_SettlesIt()
    {
        Assert.Equal(MeterCovers.Home, Identify(OwnMeter(60, OffAtNight), MeterCovers.Home).MeterCovers);

        // This one never rests, so its readings alone cannot tell.
        AssertMeanLoad(Identify(OwnMeter(60, hour => 0.5 + HeatingKw(hour)), MeterCovers.Appliance),
            hour => StandbyKw + 0.5 + HeatingKw(hour), 0.03);
    }

    [Fact]
    public void NewTariff_IsFollowed()
    {
        var model = Identify(OwnMeter(60, hour => hour > 24 * (Days - 18) && hour % 24 is >= 16 and < 19 ? 0 : OffAtNight(hour)));

        // The mean of all six weeks would be 24/42 of the old load.
        Assert.InRange(LastWeekKw(model, 17) / LastWeekKw(model, 20), 0, 0.3);
    }

    [Fact]
    public void BackupHeater_IsNotTakenForFullOutput()
    {
        var model = Identify(OwnMeter(60, hour => OffAtNight(hour) + (hour % 168 is >= 13 and < 14 ? 6 : 0)));

        // The coldest hours need 2.1 kW.
        Assert.InRange(model.RunningKw!.Value.Mean, 2, 3);
    }

    [Fact]
    public void StoredModel_KeepsItsMeterAndControl()
    {
        var model = ModelBytes.Decode(ModelBytes.Encode(Identify(OwnMeter(60, OffAtNight))));
        Assert.Equal((MeterCovers.Appliance, Control.HeatingCurve), (model.MeterCovers, model.Load!.Heating!.Control));
    }
}
