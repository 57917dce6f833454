using Hearthflex.Planning;
using Hearthflex.Series;
using Hearthflex.Verification;

namespace Hearthflex.Tests.Verification;

/// <summary>
/// Ten treated and ten control homes draw 2 kW, and 3 kW from 17 h local time. The clocks changed two days before the event.
/// </summary>
public class VerifierTests
{
    private static readonly DateTimeZone Zone = DateTimeZoneProviders.Tzdb["Europe/Zurich"];
    private static readonly Duration Hour = Duration.FromHours(1);
    private static readonly Instant Start = Instant.FromUtc(2025, 4, 1, 15, 0);
    private static readonly string[] Homes = [.. Enumerable.Range(0, 20).Select(i => $"h{i:00}")];
    private static readonly FlexEvent Event = At("now", Start, Homes[..10]);

    public static TheoryData<string> Baselines => [.. BaselineKind.All.Select(kind => kind.Name)];

    [Theory]
    [MemberData(nameof(Baselines))]
    public void Verify_FindsAKnownEffect_AmidOtherEvents(string baseline)
    {
        FlexEvent[] others =
            [At("a", Start - 24 * Hour, Homes[..10]), At("b", Start - 95 * Hour, Homes[5..15]), At("c", Start, Homes[18..])];
        var result = Verify(Event, others, baseline);

        // The paper's spline rounds off the step at 17 h.
        Assert.Equal(15, result.ReductionKw.Mean, baseline == "paper" ? 2 : 0.1);
        Assert.Equal(10, result.ReboundKwh.Mean, 0.6);
        Assert.Equal(10, result.ReboundPeakKw.Mean, 0.6);
        Assert.Equal(60, result.ReboundMinutes.Mean);
        Assert.Equal(Homes[10..18], result.ControlHomes);
        Assert.True(result.RecoveryIsComplete);
    }

    [Theory]
    [InlineData("10-in-10")]
    [InlineData("regression")]
    public void Verify_OnAHoliday_ComparesWithDaysOfRest(string baseline)
    {
        // Homes draw 1 kW more on days of rest, and the event's Tuesday is one.
        var tuesday = Start.InZone(Zone).Date;
        double ExtraKw(LocalDate day) => day == tuesday || day.DayOfWeek > IsoDayOfWeek.Friday ? 1 : 0;
        TimeSeries AtHome(string _, TimeSeries kw) => TimeSeries.Of(
            kw.Start, kw.Step, Enumerable.Range(0, kw.Count).Select(i => kw[i] + ExtraKw(kw.TimeAt(i).InZone(Zone).Date)));

        Assert.Equal(15, Verify(Event, [], baseline, AtHome, [tuesday]).ReductionKw.Mean, 1.0);
        Assert.Equal(5, Verify(Event, [], baseline, AtHome).ReductionKw.Mean, 1.0);
    }

    [Fact]
    public void Verify_MissingReadings_AreNoReduction()
    {
        var result = Verify(Event, [], edit: (home, kw) => home switch
        {
            "h00" => kw.Without([Event.Window]),
            "h01" => kw.Without([new(Start - 30 * Hour, Start), new(Start + 2 * Hour, Start + 3 * Hour)]),
            "h02" => kw.Resample(Hour),
            _ => kw,
        });
        Assert.Equal(["h00"], result.LeftOutHomes);
        Assert.Equal(13.5, result.ReductionKw.Mean, 0.1);
        Assert.Equal(9, result.ReboundKwh.Mean, 0.2);
        Assert.Equal(0.5, result.ShareOfLoad!.Value.Mean, 0.01);
    }

    [Fact]
    public void Verify_LaterReadings_ChangeNothing() => Assert.Equal(
        Verify(Event, []).ReboundKwh,
        Verify(Event, [], edit: (_, kw) => kw.Slice(new Interval(null, Start + 4 * Hour))).ReboundKwh);

    [Fact]
    public void Verify_ReadingsStopEarly_FlagsOrRefuses()
    {
        var partial = Verify(Event, [], edit: (_, kw) => kw.Slice(new Interval(null, Start + 1.5 * Hour)));
        Assert.False(partial.RecoveryIsComplete);
        Assert.Equal(5, partial.ReboundKwh.Mean, 0.1);
        var error = Assert.Throws<InputException>(() => Verify(Event, [], edit: (_, kw) => kw.Slice(new Interval(null, Start))));
        Assert.Contains("Import the readings", error.Message);
    }

    [Fact]
    public void Verify_PreheatedIncrease_HasItsSigns()
    {
        var result = Verify(Event with { Direction = Direction.Increase, PrepareFrom = Start - Hour, ControlHomes = [] }, []);
        Assert.Equal(15, result.IncreaseKw!.Value.Mean, 0.1);
        Assert.Equal(-15, result.ReductionKw.Mean, 0.1);
        Assert.Equal(10, result.ReboundKwh.Mean, 0.2);
        Assert.Equal(5, result.PreheatKwh!.Value.Mean, 0.1);
        Assert.Null(result.ScaledControlKw);
    }

    [Fact]
    public void Verify_PaperWithoutControl_IsRefused() =>
        Assert.Throws<InputException>(() => Verify(Event with { ControlHomes = [] }, [], "paper"));

    [Fact]
    public void Adjustment_IsCappedAtAFifth()
    {
        static TimeSeries Doubled(TimeSeries kw) =>
            new(kw.Start, kw.Step,
                kw.Values.ToArray().Select((value, i) => kw.TimeAt(i) >= Start - 8 * Hour ? 2 * value : value).ToArray());
        Assert.Equal(36, Verify(Event, [], "high-3-of-7-adjusted", (_, kw) => Doubled(kw)).BaselineKw.Mean, 1e-3);
    }

    [Theory]
    [InlineData("high-6-of-5")]
    [InlineData("high-0-of-5")]
    [InlineData("best")]
    public void Parse_UnknownName_IsRefused(string name) => Assert.Throws<InputException>(() => BaselineKind.Parse(name));

    [Fact]
    public void Smooth_DampsASine_AsTheClosedFormSays()
    {
        var smooth = PaperBaseline.Smooth([.. Enumerable.Range(0, 201).Select(i => Math.Cos(0.5 * (i - 100)))], 20);
        Assert.Equal(1 / (1 + 20 * Math.Pow(2 - 2 * Math.Cos(0.5), 2)), smooth[100], 1e-6);
    }

    private static FlexEvent At(string id, Instant start, string[] homes) => new(
        id, new(start, start + Hour), [.. homes.Select(home => new Command(home, CommandAction.Block, start, start + Hour))], null,
            EventStatus.Imported);

    /// <summary>An event moves a home by 1.5 kW and then by 1 kW the other way for an hour. Preparation adds 0.5 kW.</summary>
    private static Verified Verify(
        FlexEvent flexEvent, FlexEvent[] others, string baseline = "auto", Func<string, TimeSeries, TimeSeries>? edit = null,
        HashSet<LocalDate>? holidays = null)
    {
        var meters = Homes.ToDictionary(home => home, home =>
        {
            var own = others.Append(flexEvent).Where(one => one.Commands.Any(command => command.Home == home)).ToList();
            var first = Start - Duration.FromDays(21);
            var kw = new TimeSeries(first, Hour / 4, Enumerable.Range(0, 96 * 22).Select(i => first + Hour / 4 * i).Select(time =>
                (time.InZone(Zone).Hour >= 17 ? 3 : 2) + own.Sum(one => (time >= one.PrepareFrom && time < one.Window.Start ? 0.5f : 0)
                    + (one.Direction == Direction.Increase ? -1 : 1) * (one.Window.Contains(time)
                        ? -1.5f : one.Window.Contains(time - Hour) ? 1 : 0))).ToArray());
            return edit?.Invoke(home, kw) ?? kw;
        });
        return Verifier.Verify(
            flexEvent, others, Homes, (home, _) => meters[home], null, Zone, BaselineKind.Parse(baseline), holidays);
    }
}
