using Hearthflex.Buildings;
using Hearthflex.Optimization;
using Hearthflex.Validation;

namespace Hearthflex.Tests.Optimization;

public class SchedulerTests
{
    [Theory]
    [InlineData("Flat", "terraced")]
    [InlineData("DayNight", BuildingStock.Retrofitted)]
    [InlineData("Dynamic", "freestanding")]
    [InlineData("SellingAboveBuying", BuildingStock.Retrofitted)]
    public void ScheduleAndOffers_SurviveThePlainEquations(string tariff, string type)
    {
        var scene = new OfferScene(Enum.Parse<SceneTariff>(tariff));
        var home = scene.Schedule(OfferScene.House(0, type) with { SolarRoofKw = 8 });
        var replay = new PlainReplay(home, scene.Climate);
        List<Offer> offers = [.. ((Product[])[new(), new(2, 1, 4, 0.2)])
            .SelectMany(product => new OfferBook([home], product, SolverKind.Fast, every: 3).All)];

        Assert.Contains(home.Schedule.Problem.Quarters, quarter => quarter.OtherKw < 0);
        Assert.Contains(offers, offer => offer.Product.Delay > 0 && offer.AmplitudeKw > 0.05);
        Assert.DoesNotContain(replay.Schedule().Concat(offers.SelectMany(replay.Offer)), each => each.Residual > 1e-4);
    }

    [Theory]
    [InlineData(3, 30, 92)]
    [InlineData(10, 26, 100)]
    public void ClockChange_KeepsComfortByTheLocalClock(int month, int day, int quarters)
    {
        var scene = new OfferScene(day: new LocalDate(2025, month, day));
        var home = scene.Schedule(OfferScene.House(1));
        var book = new OfferBook([home], new Product(), SolverKind.Fast);

        Assert.Equal(quarters, book.Quarters.Count);
        Assert.Equal(scene.Day.PlusDays(1).AtMidnight(), home.TimeAt(quarters).InZone(scene.Climate.Zone).LocalDateTime);
        Assert.DoesNotContain(new PlainReplay(home, scene.Climate).Schedule(), each => each.Residual > 1e-4);
    }

    [Fact]
    public void NeedlesslyColdSchedule_IsReplaced()
    {
        var problem = new OfferScene().Problem(OfferScene.House(0));

        var schedule = Scheduler.KeepingComfort(problem, new Heating[problem.Quarters.Length], Scheduler.Gap);

        Assert.Equal(schedule.CostEur, schedule.Objective, 1e-3);
    }

    [Fact]
    public void TooSmallAHeatPump_RunsFlatOutAndNamesTheLimit()
    {
        var home = new OfferScene(meanC: -8)
            .Schedule(OfferScene.House(0, "freestanding") with { HeatPump = new() { RatedHeatKw = 2 }, Tank = null });
        var discomfort = Assert.Single(home.Discomforts());

        Assert.Equal(("rooms-too-cold", home.TimeAt(1), home.TimeAt(96)), (discomfort.Limit, discomfort.First, discomfort.Last));
        Assert.All(Enumerable.Range(0, 96),
            t => Assert.Equal(home.Schedule.Problem.Quarters[t].Space.Most.PowerKw, home.Schedule.PowerKw(t), 1e-6));
    }

    [Theory]
    [InlineData("DayNight", 20)]
    [InlineData("Dynamic", 4)]
    [InlineData("SellingAboveBuying", 44)]
    public void TwoHours_CostWhatTheReferenceProves(string tariff, int from)
    {
        var day = new OfferScene(Enum.Parse<SceneTariff>(tariff)).Schedule(OfferScene.House(2) with { SolarRoofKw = 8 }).Schedule;
        var problem = day.Problem.Slice(from, 8, day.States[from - 1]);

        var proven = new Schedule(problem, new ReferenceSolver().Schedule(problem, Duration.FromMinutes(1))!);

        Assert.Equal(proven.Objective, new Schedule(problem, FastSchedule.Solve(problem, gap: 0)!).Objective, 1e-3);
    }
}
