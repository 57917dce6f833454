using Hearthflex.Homes;
using Hearthflex.Planning;
using Hearthflex.Series;
using Hearthflex.Simulation;
using Hearthflex.Simulation.Stock;
using static Hearthflex.Tests.Simulation.Scenes;

namespace Hearthflex.Tests.Simulation;

public class EventTests
{
    private static readonly Fleet Homes = new(7, 70);

    [Fact]
    public void Event_ThatNobodyObeys_LeavesTheTwinExact()
    {
        var simulator = new Simulator(Homes, Steady(0)) { Delivery = new() { SuccessRate = 0 } };
        var flexEvent = BlockAll(Homes, 41, 42);

        var outcome = simulator.PlaySeparately([flexEvent]).Single();

        Assert.All(outcome.ChangeKw.Values.ToArray(), kw => Assert.Equal(0, kw));
        Assert.All(outcome.Homes, home => Assert.Equal(default, home));
        Assert.Equal(Bits(simulator.Run(EveryMinute)), Bits(simulator.Run(EveryMinute, flexEvent.Commands)));
    }

    [Theory]
    [InlineData(-5)]
    [InlineData(32)]
    public void Block_ShedsExactlyTheTwinsPlantLoad_ThenRebounds(float outdoorC)
    {
        var simulator = new Simulator(Homes, Steady(outdoorC)) { Delivery = Delivery.Perfect };
        var twins = simulator.Run(EveryMinute).ToArray();

        var outcome = simulator.PlaySeparately([BlockAll(Homes, 41, 42)]).Single();

        Assert.Equal(twins.Sum(home => home.PlantKw(Hours(41, 42))), outcome.ReductionKw, 1e-3);
        Assert.Equal(twins.Sum(home => home.Meter.Kw.Mean(Hours(40, 45))), outcome.BaselineKw.Mean(Hours(40, 45)), 1e-3);
        Assert.All(twins, home => Assert.Equal(home.PlantKw(Hours(41, 42)), outcome.Homes[home.Home.Index].ReductionKw, 1e-4));
        Assert.All(twins.Where(home => home.Home.Kind == HomeKind.NoElectricHeating), home =>
            Assert.Equal(0, outcome.Homes[home.Home.Index].GapK));
        Assert.Equal(0, outcome.ChangeKw.Mean(Hours(40, 41)));
        Assert.InRange(outcome.ReboundPeakKw() / outcome.ReductionKw, 0.5, 3);
    }

    [Fact]
    public void StandingLock_IsABlockOnEachOfItsDays_ByTheLocalClock()
    {
        // Central Europe's clocks go forward on Sunday 30 March 2025, 83 days after the first Monday.
        const int Sunday = 83 * 24;
        var site = new Site { Zone = DateTimeZoneProviders.Tzdb["Europe/Zurich"] };
        var weather = new Weather(TimeSeries.Of(At(Sunday - 24), Duration.FromHours(1), Enumerable.Repeat(0.0, 96)));
        var locked = Homes with { Mix = new() { LockShare = 1, LockGroups = [LockPeriod.Parse("Sun-Mon 23:00-01:00")!] } };

        var byLock = new Simulator(locked, weather, site).Run(EveryMinute with { Window = Hours(Sunday + 21, Sunday + 72) });

        Assert.All(byLock.Where(home => home.Home.Kind == HomeKind.Resistive || home.Appliance == Appliance.HeatPump), home =>
        {
            Assert.Equal(0, home.PlantKw(Hours(Sunday + 21, Sunday + 23)) + home.PlantKw(Hours(Sunday + 45, Sunday + 47)));
            Assert.True(home.PlantKw(Hours(Sunday + 23, Sunday + 45)) > 0);
        });
        Assert.True(byLock.Sum(home => home.PlantKw(Hours(Sunday + 69, Sunday + 71))) > 10);
    }

    [Fact]
    public void WetHeatPumps_WaitAfterABlock_AndACurveAloneWinsBackLessThanOneWithARoomSensor()
    {
        var fleet = new Fleet(1, 128) { Mix = FleetMix.Only(HomeKind.OnOffHeatPump) with { WetShare = 1, SetbackShare = 0 } };
        var simulator = new Simulator(fleet, Steady(0)) { Delivery = Delivery.Perfect };
        var blocked = simulator.Run(EveryMinute, BlockAll(fleet, 17, 19).Commands).ToList();
        var twins = simulator.Run(EveryMinute).ToList();
        double WonBack(bool hasSensor)
        {
            bool Is(HomeHistory home) => home.Home.Plant.HasRoomSensor == hasSensor;
            var change = Change(blocked.Where(Is), twins.Where(Is));
            return 3 * change(Hours(19, 22)) / (-2 * change(Hours(17, 19)));
        }

        Assert.All(blocked, home => Assert.Equal(0, home.PlantKw(Hours(19, 19 + 1.9 / 60))));
        Assert.InRange(WonBack(hasSensor: false), 0.3, WonBack(hasSensor: true) - 0.03);
    }

    [Fact]
    public void Heaters_WinBackNearlyAllTheyShed()
    {
        var fleet = new Fleet(1, 128) { Mix = FleetMix.Only(HomeKind.Resistive) with { SetbackShare = 0 } };
        var simulator = new Simulator(fleet, Steady(0)) { Delivery = Delivery.Perfect };

        var change = Change(simulator.Run(EveryMinute, BlockAll(fleet, 17, 19).Commands), simulator.Run(EveryMinute));

        // Only the losses of a home about 1 K cooler for some hours are saved.
        Assert.InRange(53 * change(Hours(19, 72)) / (-2 * change(Hours(17, 19))), 0.8, 1);
    }

    [Fact]
    public void SeparateEvents_DoNotTouchEachOther_OnAnyPathOrThreads()
    {
        FlexEvent[] events = [BlockAll(Homes, 42, 44), BlockAll(Homes, 0, 1), BlockAll(Homes, 41, 43), BlockAll(Homes, 71, 72)];

        var together = new Simulator(Homes, Steady(0)) { Threads = 3 }.PlaySeparately(events);

        Assert.All(events, (flexEvent, i) =>
        {
            var alone = new Simulator(Homes, Steady(0)) { Threads = 1, Vectorised = false }.PlaySeparately([flexEvent]).Single();
            Assert.Equal(Bits(alone.ChangeKw, alone.BaselineKw), Bits(together[i].ChangeKw, together[i].BaselineKw));
            Assert.Equal(alone.Homes, together[i].Homes);
        });
    }

    [Fact]
    public void EventInSequence_IsTheDifferenceOfTwoRecordedHistories()
    {
        var simulator = new Simulator(Homes, Steady(-5));
        FlexEvent first = BlockAll(Homes, 39, 40.5), second = BlockAll(Homes, 41, 42);
        var played = simulator.Run(EveryMinute, [.. first.Commands, .. second.Commands]).ToArray();

        var outcome = simulator.PlayInSequence([second, first])[0];

        var change = Change(played, simulator.Run(EveryMinute, first.Commands));
        Assert.Equal(change(Hours(41, 42)), -outcome.ReductionKw, 1e-3);
        Assert.Equal(change(Hours(42, 45)), outcome.ChangeKw.Mean(Hours(42, 45)), 1e-3);
        Assert.All(simulator.Run(EveryMinute), (quiet, i) =>
        {
            float[] usual = Indoor(quiet), actual = Indoor(played[i]);
            Assert.Equal(
                Math.Max(0, Math.Max(usual.Min() - actual.Min(), actual.Max() - usual.Max())), outcome.Homes[i].DriftK, 0.05);
            Assert.Equal(usual.Zip(actual, (one, other) => Math.Abs(one - other)).Max(), outcome.Homes[i].GapK, 1e-5);
        });

        static float[] Indoor(HomeHistory home) => home.Truth!.IndoorC.Slice(Hours(40, 45)).Values.ToArray();
    }

    [Fact]
    public void Delivery_LosesAndDelaysCommandsAtItsRates()
    {
        var command = new Command("any", CommandAction.Block, At(1), At(2));

        var obeyed =
            Enumerable.Range(0, 10_000).Select(home => new Delivery().Obeyed(1, home, command)).OfType<Interval>().ToArray();

        Assert.InRange(obeyed.Length, 8700, 8900);
        Assert.Equal([2, 3, 4, 5, 6, 7, 8], obeyed.Select(block => (block.Start - At(1)).TotalMinutes).Distinct().Order());
        Assert.Equal(5, obeyed.Average(block => (block.End - At(2)).TotalMinutes), 0.1);
    }

    [Fact]
    public void NonResponders_AreTheSameInEveryEvent()
    {
        var simulator = new Simulator(Homes, Steady(0)) { Delivery = Delivery.Perfect with { NonResponderShare = 0.3 } };

        var outcomes = simulator.PlaySeparately([BlockAll(Homes, 17, 18), BlockAll(Homes, 41, 42)]);

        Assert.Equal(outcomes[0].Homes.Select(home => home.Responded), outcomes[1].Homes.Select(home => home.Responded));
        Assert.InRange(outcomes[0].Homes.Count(home => !home.Responded), 10, 32);
    }

    private static Func<Interval, double> Change(IEnumerable<HomeHistory> played, IEnumerable<HomeHistory> twins)
    {
        (TimeSeries Played, TimeSeries Twin)[] meters = [.. played.Zip(twins, (one, twin) => (one.Meter.Kw, twin.Meter.Kw))];
        return window => meters.Sum(home => home.Played.Mean(window) - home.Twin.Mean(window));
    }
}
