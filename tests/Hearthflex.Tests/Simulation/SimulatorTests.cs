using CsCheck;
using Hearthflex.Series;
using Hearthflex.Simulation;
using Hearthflex.Simulation.Stock;
using static Hearthflex.Tests.Simulation.Scenes;

namespace Hearthflex.Tests.Simulation;

public class SimulatorTests
{
    private static readonly Recording WithTruth = new() { Truth = true };

    [Fact]
    public void Run_IsTheSameOnAnyPathThreadsAndFleetSize() =>
        Gen.Select(Gen.Int, Gen.Int[1, 70], Gen.Int[-20, 32]).Array[4].Seeded().Sample(cases => Assert.All(cases, drawn =>
        {
            var (seed, homes, meanC) = drawn;
            var weather = new WeatherMaker(seed) { MeanTemperatureC = meanC }.Make(Hours(0, 48));
            var commands = BlockAll(new Fleet(seed, homes), 17, 19).Commands;

            var plain =
                new Simulator(new Fleet(seed, homes), weather) { Vectorised = false, Threads = 1 }.Run(WithTruth, commands);
            var fast = new Simulator(new Fleet(seed, homes + 40), weather) { Threads = 3 }.Run(WithTruth, commands);

            Assert.Equal(Bits(plain), Bits(fast.Take(homes)));
        }), iter: 1);

    [Theory]
    [InlineData(-15)]
    [InlineData(2)]
    [InlineData(30)]
    public void Run_ScalarPathMatchesInEverySeason(int meanC)
    {
        var (fleet, weather) = (new Fleet(3, 64), new WeatherMaker(3) { MeanTemperatureC = meanC }.Make(Hours(0, 48)));

        Assert.Equal(
            Bits(new Simulator(fleet, weather) { Vectorised = false }.Run(WithTruth)),
            Bits(new Simulator(fleet, weather).Run(WithTruth)));
    }

    [Fact]
    public void Run_DiffersBySeed() => Assert.NotEqual(
        Bits(new Simulator(new Fleet(1, 1), Steady(0)).Run(WithTruth)),
        Bits(new Simulator(new Fleet(2, 1), Steady(0)).Run(WithTruth)));

    [Theory]
    [InlineData(5)]
    [InlineData(7)]
    [InlineData(60)]
    public void Meter_IsTheMeanOfItsMinutes(int minutes)
    {
        var simulator = new Simulator(new Fleet(1, 1), Steady(0));
        var fine = simulator.Run(EveryMinute).Single().Meter.Kw;

        var coarse = simulator.Run(EveryMinute with { Step = Duration.FromMinutes(minutes), Window = Hours(5.5, 40) })
            .Single().Meter.Kw;

        Assert.Equal(coarse.Start.FloorTo(coarse.Step), coarse.Start);
        Assert.InRange(coarse.Count, 34.5 * 60 / minutes - 2, 34.5 * 60 / minutes);
        var expected = fine.Resample(coarse.Start, coarse.Step, coarse.Count);
        Assert.Equal(expected.Values.ToArray(), coarse.Values.ToArray(), (a, b) => Math.Abs(a - b) < 1e-4);
    }

    [Fact]
    public void Meter_HasGaps_AndTheTruthHasNone()
    {
        var homes = new Simulator(new Fleet(1, 32), Steady(0)).Run(WithTruth with { GapsPerDay = 0.5 }).ToArray();

        Assert.InRange(homes.Average(home => home.Meter.Kw.Values.ToArray().Count(float.IsNaN) / 288.0), 0.02, 0.2);
        Assert.All(homes, home => Assert.True(double.IsFinite(home.PlantKw(Hours(0, 72)))));
    }

    [Fact]
    public void Homes_MostlyHoldTheirSetpointAtTheDesignTemperature()
    {
        var homes = new Simulator(new Fleet(1, 300) { Mix = new() { SetbackShare = 0 } }, Steady(-10)).Run(WithTruth).ToArray();

        var held =
            homes.Count(home => Math.Abs(home.Truth!.IndoorC.Mean(Hours(0, 72)) - home.Home.Household.HeatingSetpointC) < 1);
        Assert.InRange(held, 270, 300);
    }

    [Theory]
    [InlineData(0)]
    [InlineData(32)]
    public void Kinds_UseElectricityOnlyInTheirSeason(float outdoorC) =>
        Assert.All(new Simulator(new Fleet(1, 128), Steady(outdoorC)).Run(WithTruth), history =>
        {
            var (kind, plant) = (history.Home.Kind, history.Home.Plant);
            var heats = outdoorC == 0 && kind is not (HomeKind.NoElectricHeating or HomeKind.AirConditioner);
            Assert.Equal(heats, history.Truth!.HeatingKw.Mean(Hours(0, 72)) > 0);
            Assert.Equal(outdoorC > 0 && plant.CoolKw > 0, history.Truth.CoolingKw.Mean(Hours(0, 72)) > 0);
            Assert.Equal(plant.TankLitres > 0, history.Truth.HotWaterKw.Mean(Hours(0, 72)) > 0);
            if (heats && kind == HomeKind.Resistive)
            {
                Assert.Equal(plant.HeatKw, history.RunningKw, 1e-4);
            }
        });

    [Fact]
    public void Households_LiveByTheLocalClock_AcrossItsChange()
    {
        var site = new Site { Zone = DateTimeZoneProviders.Tzdb["America/New_York"], Latitude = 41, Longitude = -74 };
        var mix = FleetMix.Only(HomeKind.NoElectricHeating) with { NightWaterHeaterShare = 0, CarShare = 0, SolarShare = 0 };
        var span = new Interval(Instant.FromUtc(2025, 3, 7, 0, 0), Instant.FromUtc(2025, 3, 12, 0, 0));
        var simulator = new Simulator(new Fleet(1, 128) { Mix = mix }, new WeatherMaker(1) { Site = site }, span);

        var meters = simulator.Run(EveryMinute with { Step = Duration.FromHours(1) }).Select(home => home.Meter.Kw).ToArray();

        foreach (var day in Enumerable.Range(0, meters[0].Count).Chunk(24))
        {
            Assert.InRange(meters[0].TimeAt(day[6..].MaxBy(i => meters.Sum(kw => kw[i]))).InZone(site.Zone).Hour, 17, 19);
        }

        // A European household uses 2,500 to 4,000 kWh a year without heating.
        Assert.InRange(8760 * meters.Average(kw => kw.Mean(span)), 2500, 4000);
        Assert.All(meters, kw => Assert.True(kw.Values.ToArray().Min() > 0));
    }

    [Fact]
    public void Weather_WithGaps_IsBridged()
    {
        var gappy = new Weather(Steady(3).TemperatureC.Without([Hours(0, 2), Hours(30, 41), Hours(70, 72)]));

        Assert.Equal(
            Bits(new Simulator(new Fleet(1, 4), Steady(3)).Run(WithTruth)),
            Bits(new Simulator(new Fleet(1, 4), gappy).Run(WithTruth)));
    }

    [Fact]
    public void Simulator_RejectsWhatItCannotRun()
    {
        var fleet = new Fleet(1, 4);
        var simulator = new Simulator(fleet, Steady(0));

        Rejects("number of homes", () => new Simulator(new Fleet(1, 0), Steady(0)));
        Rejects("share of cars", () => new Simulator(fleet with { Mix = new() { CarShare = 15 } }, Steady(0)));
        Rejects("too short", () => new Simulator(fleet, Steady(float.NaN)));
        Rejects("whole minutes", () => simulator.Run(new Recording { Step = Duration.FromSeconds(90) }));
        Rejects("sim-000004", () => simulator.PlaySeparately([BlockAll(new Fleet(1, 5), 1, 2)]));
        Rejects("outside the simulated weather", () => simulator.PlaySeparately([BlockAll(fleet, 71, 73)]));

        static void Rejects(string words, Func<object> act) => Assert.Contains(words, Assert.Throws<InputException>(act).Message);
    }
}
