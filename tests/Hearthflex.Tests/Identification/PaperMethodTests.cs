using CsCheck;
using Hearthflex.Identification;
using Hearthflex.Numerics;
using Hearthflex.Series;

namespace Hearthflex.Tests.Identification;

public sealed class PaperMethodTests
{
    private static readonly Instant Start = Instant.FromUtc(2025, 1, 6, 0, 0);
    private static readonly Duration Step = Duration.FromMinutes(5);
    private static readonly PaperModel Published = new(2, -0.084, 1.722, -17.85, 473.26, 1.6262);

    /// <summary>Four weeks that warm steadily from −2 to 12 °C.</summary>
    internal static TimeSeries Temperatures { get; } =
        new(Start, Duration.FromHours(1), Enumerable.Range(0, 28 * 24).Select(hour => hour / 48f - 2).ToArray());

    private static Climate Climate => new(new Weather(Temperatures), DateTimeZone.Utc);

    /// <summary>The paper's heat pump, by eq. 6 in steps of ten seconds, over 0.3 kW of other load.</summary>
    internal static TimeSeries Meter()
    {
        var (kw, charge, on) = (new float[28 * 288], 1.0, false);
        for (var tick = 0; tick < 30 * kw.Length; tick++)
        {
            var temperatureC = Temperatures[tick / 360];
            charge += ((on ? Published.ChargeRate(temperatureC) : 0) - Published.LossRate(temperatureC)) / 360;
            on = charge <= 0 || (on && charge < 1);
            kw[tick / 30] += (on ? 2.3f : 0.3f) / 30;
        }

        return new TimeSeries(Start, Step, kw);
    }

    [Fact]
    public void Model_GivesThePapersCheckValues()
    {
        Assert.Equal(0, Published.LossRate(20.5), 1e-9);
        Assert.Equal(1, Published.DutyCycle(-7.4));
        Assert.InRange(Published.DutyCycle(-7), 0.95, 0.999);
    }

    [Fact]
    public void Identify_RecoversThePapersHeatPump()
    {
        var model = PaperMethod.Identify("h", Meter(), Climate).Model.Paper!;
        Assert.Equal(2, model.RatedKw, 0.01);
        Assert.Equal(-0.084, model.LossSlope, 0.003);
        Assert.Equal(1.722, model.LossIntercept, 0.03);
        Assert.All([0.0, 5, 10], celsius => Assert.Equal(Published.DutyCycle(celsius), model.DutyCycle(celsius), 0.015));
    }

    [Fact]
    public void Switches_AreTimedWithinAnIntervalInBothDirections() => Gen.Select(Gen.Float[0, 1], Gen.Float[0, 1])
        .Seeded().Sample(
        (on, off) =>
        {
            float[] kw = [0, 0, 0, 0, 0, 2 * (1 - on), 2, 2, 2, 2, 2 * off, 0, 0, 0, 0, 0];
            var run = Assert.Single(PaperSwitches.Find(new TimeSeries(Start, Step, kw))!.Runs);
            Assert.Equal(5 + on, (run.Start - Start) / Step, 1e-4);
            Assert.Equal(10 + off, (run.End - Start) / Step, 1e-4);
        }, threads: 1);

    [Fact]
    public void Identify_TakesAGapForNeitherPauseNorRun()
    {
        var kw = Meter().Without([new Interval(Start + Duration.FromDays(5), Start + Duration.FromDays(7))]);
        var home = PaperMethod.Identify("h", kw, Climate);
        Assert.All(Cycle.Of(home.Runs, kw, Climate), cycle => Assert.InRange(cycle.OffHours + cycle.OnHours, 1, 4));
        Assert.True(float.IsNaN(home.FlexibleKw![6 * 288]));
    }

    [Theory]
    [InlineData(0.4f, "NoFlexibleLoad")]
    [InlineData(float.NaN, "InsufficientData")]
    public void Identify_RejectsAMeterWithoutSwitches(float kw, string status) => Assert.Equal(
        status,
        $"{PaperMethod.Identify("h", new TimeSeries(Start, Step, Enumerable.Repeat(kw, 28 * 288).ToArray()), Climate).Model.Status}");

    [Fact]
    public void RobustLine_IgnoresOutliers()
    {
        float[] x = [.. Enumerable.Range(0, 100)];
        var (slope, intercept) = Robust.Line(x, [.. x.Select(value => value % 10 == 0 ? 900 : 3 + 2 * value)]);
        Assert.Equal(2, slope, 1e-3);
        Assert.Equal(3, intercept, 1e-2);
    }
}
