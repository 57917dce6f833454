using Hearthflex.Forecasting;
using Hearthflex.Homes;
using Hearthflex.Identification;
using Hearthflex.Planning;
using Hearthflex.Series;
using Hearthflex.Simulation;
using Hearthflex.Simulation.Stock;
using Hearthflex.Thermal;

namespace Hearthflex.Tests.Library;

public sealed class FlexTests
{
    private static readonly Instant Start = Instant.FromUtc(2025, 1, 6, 0, 0);
    private static readonly Duration Hour = Duration.FromHours(1);
    private static readonly Interval Evening = Hours(21 * 24 + 17, 1);
    private static readonly Weather Winter = new WeatherMaker(1).Make(Hours(0, 23 * 24));
    private static readonly Climate Climate = new(Winter, DateTimeZone.Utc);
    private static readonly Home Home = new("a");

    // A heater of 0.2 kW/K below 18 °C, beside 0.3 kW of other load.
    private static readonly TimeSeries MeterKw =
        Hourly(21 * 24, hour => 0.3 + 0.2 * (18 - Winter.TemperatureC.Mean(Hours(hour, 1))));

    private static readonly ModelledHome Modelled = new(Home, Flex.Identify(Home, MeterKw, Climate), Climate);

    private static readonly Dictionary<string, Action> Mistakes = new()
    {
        ["index 1 is infinite"] = () => TimeSeries.Of(Start, Hour, [1, double.PositiveInfinity]),
        ["step of 0 seconds"] = () => TimeSeries.Of(Start, Duration.Zero, [1]),
        ["Give °C"] = () => Flex.Identify(Home, MeterKw, new Climate(new Weather(Hourly(48, _ => 275)), DateTimeZone.Utc)),
        ["are no place"] = () => _ = new Climate(Winter, DateTimeZone.Utc, new Place(120, 8)),
        ["RatedKw of -1"] = () => Flex.Identify(Home with { RatedKw = -1 }, MeterKw, Climate),
        ["7 is no IdentificationMethod"] = () => Flex.Identify(Home, MeterKw, Climate, (IdentificationMethod)7),
        ["2 temperatures and 1 modes"] = () =>
            Flex.FitThermal(Home, new ThermostatLog("a", Hourly(2, _ => 20), new[] { ThermostatMode.Heat }), Climate),
        ["outside −30 to 55"] = () =>
            Flex.FitThermal(Home, new ThermostatLog("a", Hourly(1, _ => 68), new[] { ThermostatMode.Heat }), Climate),
        ["no homes"] = () => Flex.Forecast([], new(Evening)),
        ["'a' is given twice"] = () => Flex.Plan([Modelled, Modelled], new(new(Evening))),
        ["was given for home 'b'"] = () => Flex.Forecast([new(new Home("b"), Modelled.Model, Climate)], new(Evening)),
        ["Use one zone"] = () =>
            Flex.Forecast([new(Home, Modelled.Model, new Climate(Winter, DateTimeZoneProviders.Tzdb["Asia/Tokyo"]))], new(Evening)),
        ["does not cover"] = () => Flex.Forecast([Modelled], new(Hours(1000, 1))),
        ["open or empty"] = () => Flex.Forecast([Modelled], new(new Interval(Start, null))),
        ["5 minutes to 24 hours"] = () => Flex.Forecast([Modelled], new(Hours(0, 25))),
        ["needs a store"] = () => Flex.Forecast([Modelled], new(Evening) { Model = ForecastModel.Portfolio }),
        ["does not end after"] = () => _ = new FlexEvent("e", Evening, [new("a", CommandAction.Block, Evening.End, Evening.Start)]),
        ["no usable change"] = () => _ = new FlexEvent("e", Evening, [new("a", CommandAction.Setpoint, Evening.Start, Evening.End)]),
        ["no baseline 'best'"] = () =>
            Flex.Verify(new FlexEvent("e", Evening, []), new Dictionary<string, TimeSeries>(), Climate, baseline: "best"),
    };

    public static TheoryData<string> Causes => [.. Mistakes.Keys];

    [Theory]
    [MemberData(nameof(Causes))]
    public void Mistake_IsNamed(string cause) => Assert.Contains(cause, Assert.Throws<InputException>(Mistakes[cause]).Message);

    [Fact]
    public void Series_KeepsItsOwnCopy()
    {
        double[] values = [1, double.NaN];
        var series = TimeSeries.Of(Start, Hour, values);
        values[0] = 5;

        Assert.Equal([1, float.NaN], series.Values.ToArray());
    }

    [Fact]
    public void Forecast_FromOwnArrays_ShedsTheHeatersLoad()
    {
        var obedient = new ForecastRequest(Evening) { Obedience = new(1, Duration.Zero), Flexibility = Flexibility.High };
        var heaterKw = 0.2 * (18 - Winter.TemperatureC.Mean(Evening));

        Assert.Equal(heaterKw, Flex.Forecast([Modelled], obedient).ReductionKw.Mean, 0.15 * heaterKw);
    }

    [Fact]
    public void ThermalFit_IsEnoughForAHomeWithoutAMeter()
    {
        var fleet = new Fleet(1, 1) { Mix = FleetMix.Only(HomeKind.Resistive) with { ThermostatShare = 1 } };
        var history = new Simulator(fleet, Winter).Run(new Recording { Step = Duration.FromMinutes(5), Truth = true }).Single();
        var home = new Home(history.Id) { Flexibility = new(20) };
        var unmetered = Flex.Identify(home, TimeSeries.Of(Start, Hour, []), Climate);

        var fit = Flex.FitThermal(home, history.ToThermostatLog()!, Climate);
        var forecast = Flex.Forecast(
            [new(home, Flex.Combine(unmetered, fit), Climate)], new(Evening) { Obedience = new(1, Duration.Zero) });

        Assert.Equal(HomeStatus.InsufficientData, unmetered.Status);
        Assert.NotNull(fit.ParametersOf(Season.Heating));
        Assert.Null(fit.ParametersOf(Season.Cooling));
        Assert.Equal(1, forecast.Homes.Thermal);
        var trueKw = history.Truth!.HeatingKw.Mean(Hours(21 * 24 + 16, 3));
        Assert.Equal(trueKw, forecast.ReductionKw.Mean, 0.3 * trueKw);
    }

    [Fact]
    public void Verify_FindsAKnownDip()
    {
        var meters = new Dictionary<string, TimeSeries> { ["a"] = Hourly(23 * 24, hour => hour == 21 * 24 + 17 ? 1 : 3) };
        var flexEvent = new FlexEvent("e", Evening, [new("a", CommandAction.Block, Evening.Start, Evening.End)]);

        Assert.Equal(2, Flex.Verify(flexEvent, meters, Climate).ReductionKw.Mean, 0.01);
    }

    [Fact]
    public void Plan_LeavesTheControlHomesOfAnotherPlanAlone()
    {
        Home[] ids = [.. Enumerable.Range(0, 10).Select(i => new Home($"h{i}") { Flexibility = Flexibility.High })];
        var homes = Array.ConvertAll(ids, home => new ModelledHome(home, Flex.Identify(home, MeterKw, Climate), Climate));
        var first = Flex.Plan(homes[..6], new(new(Evening)) { ControlShare = 0.5 });

        var second = Flex.Plan(homes, new(new(Evening)) { ControlShare = 0 }, [first.ToEvent("first")]);

        Assert.Equal(3, first.ControlHomes.Count);
        Assert.Empty(second.Commands.Select(command => command.Home).Intersect(first.ControlHomes));
    }

    private static Interval Hours(int from, int count) => new(Start + Hour * from, Start + Hour * (from + count));

    private static TimeSeries Hourly(int count, Func<int, double> value) =>
        TimeSeries.Of(Start, Hour, Enumerable.Range(0, count).Select(value));
}
