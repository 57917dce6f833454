using Hearthflex.Forecasting;
using Hearthflex.Homes;
using Hearthflex.Planning;
using static Hearthflex.Tests.Forecasting.Portfolios;

namespace Hearthflex.Tests.Planning;

public sealed class PlannerTests
{
    private static readonly List<ModelledHome> Homes = Alike(400, 5);
    private static readonly PlanRequest Hour =
        new(new ForecastRequest(Lasting(60))) { TargetKw = 100, Release = Release.Together };

    private static Plan Plan(PlanRequest request, params FlexEvent[] events) => new Planner(Homes, request, events).Plan();

    private static double PeakKw(Plan plan) => plan.Forecast.Curve.Max(point => point.ChangeKw.Mean);

    [Fact]
    public void Target_TakesThePapersShareWithAMarginForConfidence()
    {
        // Ziras et al. (2019): r = target / (y N), scaled up by the success rate.
        var needed = 100 / (2 * Published.DutyCycle(5)) / 0.88;
        Assert.InRange(Plan(Hour with { Confidence = 0.5 }).Commands.Count, needed, needed + 2);
        Assert.InRange(Plan(Hour).Commands.Count, 1.05 * needed, 1.25 * needed);
    }

    [Fact]
    public void Commands_StartEarlyByTheDelay() =>
        Assert.All(Plan(Hour).Commands,
            command => Assert.Equal((Evening - Duration.FromMinutes(7), Lasting(60).End), (command.From, command.Until)));

    [Fact]
    public void Staggered_IsEquation29()
    {
        // Eq. 20 allows 2 / 1.302 h = 92 minutes at f = 3.
        var plan = Plan(Hour with { Release = Release.Staggered, Event = Hour.Event with { Flexibility = new Flexibility(3) } });
        Assert.All(plan.Commands, command => Assert.Equal(92, (command.Until - command.From).TotalMinutes));
        Assert.All(
            Plan(Hour with { Release = Release.Staggered }).Commands, command => Assert.Equal(Lasting(105).End, command.Until));
    }

    [Fact]
    public void Shaped_HalvesThePeakWithoutLosingTheEnergy()
    {
        var shaped = Plan(Hour with { Release = Release.Shaped });
        Assert.True(PeakKw(shaped) < PeakKw(Plan(Hour)) / 2);
        Assert.True(shaped.SpareHomes > 0);
        Assert.Equal(0, shaped.Forecast.Curve.Sum(point => point.ChangeKw.Mean) / 12, 10.0);
    }

    [Fact]
    public void Shaped_WithoutALimit_PausesNoHomeLongerThanThreeTimesTheEvent()
    {
        var request = Hour with { Release = Release.Shaped, Event = new ForecastRequest(Lasting(10)) };
        var shaped = Plan(request);
        Assert.All(
            shaped.Commands.GroupBy(command => command.Home),
            own => Assert.InRange(own.Sum(command => (command.Until - command.From).TotalMinutes), 10, 30));
        Assert.True(PeakKw(shaped) < PeakKw(Plan(request with { Release = Release.Together })));
    }

    [Fact]
    public void LongEvent_IsHeldByRotation()
    {
        var plan = Plan(Hour with { TargetKw = 30, Event = new ForecastRequest(Lasting(180)) });
        var quarters = plan.Forecast.Curve.Where(point => Lasting(180).Contains(point.Time)).Chunk(3);
        Assert.All(quarters, quarter => Assert.True(quarter.Average(point => point.ChangeKw.Mean) < -30));
    }

    [Fact]
    public void Fair_TakesTheHomesThatRested()
    {
        var yesterday = new Interval(Evening - Duration.FromHours(24), Evening - Duration.FromHours(23));
        var earlier = Plan(Hour with { Event = new ForecastRequest(yesterday) });
        var next = Plan(Hour, new FlexEvent("e", yesterday, earlier.Commands, earlier.ControlHomes, EventStatus.Planned));
        Assert.Empty(next.Commands.Select(command => command.Home).Intersect(earlier.Commands.Select(command => command.Home)));
        Assert.Equal(40, next.ControlHomes.Count);
    }

    [Fact]
    public void Seed_DecidesTheDraw()
    {
        Assert.Equal(Plan(Hour).Commands, new Planner([.. Homes.AsEnumerable().Reverse()], Hour, []).Plan().Commands);
        Assert.NotEqual(Plan(Hour).ControlHomes, Plan(Hour with { Seed = 1 }).ControlHomes);
    }

    [Theory]
    [InlineData(5000, null, 60, "load")]
    [InlineData(200, null, 90, "comfort")]
    [InlineData(150, 70.0, 60, "rebound")]
    public void Refusal_NamesTheLimitAndATargetThatWorks(double targetKw, double? maxReboundKw, int minutes, string limit)
    {
        var flexibility = limit == "comfort" ? Flexibility.Low : null;
        var request =
            new PlanRequest(new(Lasting(minutes)) { Flexibility = flexibility }) { TargetKw = targetKw, MaxReboundKw = maxReboundKw };
        var refusal = Assert.Throws<CannotMeetException>(() => Plan(request));
        Assert.Equal(limit, refusal.Limit);
        Assert.True(Plan(request with { TargetKw = refusal.LargestTargetKw }).PromisedKw >= refusal.LargestTargetKw);
        Assert.Throws<CannotMeetException>(() => Plan(request with { TargetKw = 1.2 * refusal.LargestTargetKw }));
    }

    [Fact]
    public void Superposition_ShiftsEachShareToItsOwnRelease() =>
        Assert.Equal([0.5 * 1.2 - 0.5, 0.5 * 0.4 + 0.5 * 1.2, 0.5 * 0.4], ReleaseShares.Superpose(-1, [1.2, 0.4], [0.5, 0.5]));

    [Fact]
    public void Shares_AreTheNearestPointOfTheSimplex()
    {
        // Projecting (0.9, 0.5, −1) on the simplex takes 0.2 from the first two and drops the third.
        var shares = ReleaseShares.Fit([[1, 0, 0], [0, 1, 0], [0, 0, 1]], [0.9, 0.5, -1], [1, 1, 1]);
        Assert.All(shares.Zip([0.7, 0.3, 0]), pair => Assert.Equal(pair.Second, pair.First, 1e-6));
    }
}
