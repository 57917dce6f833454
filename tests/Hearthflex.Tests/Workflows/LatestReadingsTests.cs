using Hearthflex.Forecasting;
using Hearthflex.Formats.Tables;
using Hearthflex.Homes;
using Hearthflex.Planning;
using Hearthflex.Series;
using Hearthflex.Storage;
using Hearthflex.Workflows.Importing;
using Hearthflex.Workflows.Modelling;
using static Hearthflex.Tests.Forecasting.Portfolios;

namespace Hearthflex.Tests.Workflows;

/// <summary>At a steady 0 °C, a heat pump draws a tenth less and a tenth more than its model, week about.</summary>
public sealed class LatestReadingsTests : IDisposable
{
    private const int Hours = 28 * 24;
    private static readonly Duration Hour = Duration.FromHours(1);

    private readonly ImportFixture _weather = new(DataKind.Weather);
    private readonly ModelledHome[] _homes =
        [Paper(new Home("h0"), Climate.Steady(0, new(Evening, Evening + 96 * Hour), DateTimeZone.Utc))];

    public LatestReadingsTests()
    {
        _weather.Add("time,temperature_c"
            + string.Concat(Enumerable.Range(-Hours - 96, Hours + 240).Select(i => $"/{Stamp.Format(Evening + Hour * i)},0")));
        Store.Homes.Save([new Home("h0")]);
        Meter(-Hours, 0, hour => (hour + Hours) / (7 * 24) % 2 == 1 ? 1.1 : 0.9);
    }

    private Store Store => _weather.Store;

    [Fact]
    public void Level_FollowsADepartureThatHasLasted_AndFadesWithTheLead()
    {
        Assert.Equal(1.1, Factor(afterHours: 0), 0.005);
        Assert.InRange(Factor(afterHours: 48), 1.02, 1.07);
        Assert.Equal(1, Factor(afterHours: 73));
    }

    [Fact]
    public void Level_ReadsNothingFromAfterTheStart()
    {
        var before = Factor(afterHours: 0);
        Meter(0, 24, _ => 0);
        Assert.Equal(before, Factor(afterHours: 0));
        Assert.True(Factor(afterHours: 24) < 0.8);
    }

    [Fact]
    public void Level_TakesNoPauseForALowerLoad()
    {
        var pause = new Interval(Evening - 6 * Hour, Evening - 4 * Hour);
        Meter(-6, -4, _ => 0);
        var unknown = Factor(afterHours: 0);
        var block = new Command("h0", CommandAction.Block, pause.Start, pause.End);
        Store.Events.Save(new FlexEvent("pause", pause, [block], null, EventStatus.Imported));

        Assert.True(unknown < 1);
        Assert.InRange(Factor(afterHours: 0), 1.04, 1.1);
    }

    [Fact]
    public void Level_OfNoiseThatNeverLasts_IsLeftAlone()
    {
        var random = new Random(1);
        Meter(-Hours, 0, hour => hour == -1 ? 1.5 : 0.5 + random.NextDouble());
        Assert.Equal(1, Factor(afterHours: 0), 0.02);
    }

    public void Dispose() => _weather.Dispose();

    private double Factor(int afterHours) =>
        LatestReadings.Apply(Store, _homes, new(Evening + Hour * afterHours, Evening + Hour * (afterHours + 1)))[0].LoadFactor;

    private void Meter(int fromHour, int untilHour, Func<int, double> shareOfModel)
    {
        var modelKw = Published.At(0).ExpectedKw;
        Store.Readings.Save("h0", [.. Enumerable.Range(fromHour, untilHour - fromHour).Select(hour =>
            new Reading((Evening + Hour * hour).ToUnixTimeSeconds(), (float)(modelKw * shareOfModel(hour)), 3600))]);
    }
}
