using Hearthflex.Forecasting;
using Hearthflex.Homes;
using Hearthflex.Learning;
using Hearthflex.Numerics;
using Hearthflex.Planning;
using Hearthflex.Series;
using static Hearthflex.Tests.Forecasting.Portfolios;

namespace Hearthflex.Tests.Learning;

public sealed class LearnerTests
{
    private const int Count = 100;

    /// <summary>
    /// An hour's block whose homes shed <paramref name="perHomeKw"/> exactly <paramref name="delay"/> minutes late, and win 80 %
    /// back on a ramp from 120 %, which starts <paramref name="wait"/> minutes after the release.
    /// </summary>
    private static PastEvent Played(
        int day, int hour, double temperatureC, double perHomeKw, int delay = 5, double recentBlocks = 0, int wait = 0)
    {
        var start = Instant.FromUtc(2025, 2, 1 + day, hour, 0);
        var window = new Interval(start, start + Duration.FromHours(1));
        var climate = Climate.Steady(temperatureC, new Interval(start, start + Duration.FromHours(5)), DateTimeZone.Utc);
        List<ModelledHome> homes = [.. Enumerable.Range(0, Count).Select(i => Paper(new Home($"h{i}"), climate))];
        float[] change =
            [.. Enumerable.Range(-60 - delay, 300)
                .Select(minute => minute < 60 ? minute : Math.Max(59, minute - wait))
                .Select(minute =>
                    (float)(Count * perHomeKw
                        * (minute switch { < 0 => 0, < 60 => -1, < 140 => 1.2 * (140 - minute - 0.5) / 80, _ => 0 })))];
        var changeKw =
            new TimeSeries(start - Duration.FromHours(1), Duration.FromMinutes(1), change).Resample(Duration.FromMinutes(5));
        var flexEvent = new FlexEvent($"e{day}", window,
            [.. homes.Select(home => new Command(home.Home.Id, CommandAction.Block, start, window.End))], null, EventStatus.Imported);
        return new PastEvent(flexEvent, homes, changeKw, Estimate.Normal(-changeKw.Mean(window), 2), recentBlocks);
    }

    private static double LoadKw(double temperatureC) => 2 * Published.DutyCycle(temperatureC);

    [Theory]
    [InlineData(0.6, 1)]
    [InlineData(0.95, 9)]
    public void SuccessRateAndDelay_AreRecovered(double rate, int delay)
    {
        var calibration =
            Learner.Learn([.. Enumerable.Range(0, 12).Select(day => Played(day, 2 * day, day, rate * LoadKw(day), delay))], []);
        Assert.Equal(rate, calibration.SuccessRate.Mean, 0.02);
        Assert.Equal(delay, calibration.DelayMinutes.Mean, 0.7);
    }

    [Fact]
    public void TopDown_RecoversItsFourCoefficients()
    {
        static double Truth(double celsius, double hour) =>
            1.5 - 0.07 * celsius + 0.2 * Math.Cos(Math.Tau * hour / 24) - 0.1 * Math.Sin(Math.Tau * hour / 24);
        var calibration = Learner.Learn(
            [.. Enumerable.Range(0, 24).Select(day => Played(day, 5 * day % 24, day % 11, Truth(day % 11, 5 * day % 24 + 0.5)))], []);
        Assert.All(
            calibration.TopDown!.Coefficients.Zip([1.5, -0.07, 0.2, -0.1]), pair => Assert.Equal(pair.Second, pair.First, 0.02));

        var forecast = PortfolioForecast.Of(Alike(50, 3), new(Lasting(60)) { Obedience = calibration.Obedience() }, calibration);
        Assert.Equal(50 * Truth(3, 17.5) * 55 / 60, forecast.ReductionKw.Mean, 1.5);
        Assert.Equal(1.2, forecast.ReboundPeakKw.Mean / (50 * Truth(3, 17.5)), 0.15);
    }

    [Fact]
    public void Fatigue_IsLearntAndApplied()
    {
        var calibration = Learner.Learn(
            [.. Enumerable.Range(0, 24)
                .Select(day => Played(day, 17, 5, 0.9 * (1 - 0.125 * (day % 3)) * LoadKw(5), recentBlocks: day % 3))], []);
        Assert.Equal(0.125, calibration.FatigueLoss.Mean, 0.01);

        var morning = new Interval(Evening - Duration.FromHours(9), Evening - Duration.FromHours(8));
        var homes = calibration.Apply(Alike(2, 5), Lasting(60),
            [new("e", morning, [new("h0", CommandAction.Block, morning.Start, morning.End)], null, EventStatus.Planned)]);
        Assert.Equal(0.875, homes[0].LoadFactor / homes[1].LoadFactor, 0.01);
    }

    [Fact]
    public void EnergyThatIsNotWonBack_LowersTheRebound() =>
        Assert.Equal(0.8, Learner.Learn(
            [.. Enumerable.Range(0, 12).Select(day => Played(day, 17, 5, 0.88 * LoadKw(5)))], []).Correction.RecoveredShare, 0.1);

    [Fact]
    public void LateRestart_IsNotTakenForALowRebound()
    {
        static double PeakFactor(int wait) => Learner.Learn(
            [.. Enumerable.Range(0, 12).Select(day => Played(day, 17, 5, 0.88 * LoadKw(5), wait: wait))], []).Correction.PeakFactor;
        Assert.Equal(1, PeakFactor(wait: 5) / PeakFactor(wait: 0), 0.1);
    }

    [Fact]
    public void WrongHomeModels_LoseWeightToTheTopDownModel()
    {
        Calibration Learn(Func<double, double> trueKw) =>
            Learner.Learn([.. Enumerable.Range(0, 20).Select(day => Played(day, 17, day % 10, trueKw(day % 10)))], []);
        Assert.True(Learn(celsius => 0.88 * LoadKw(celsius)).BlendWeight < 0.3);
        Assert.True(Learn(_ => 0.7).BlendWeight > 0.8);
    }

    [Theory]
    [InlineData(0, true)]
    [InlineData(2, false)]
    [InlineData(1, false)]
    public void NonResponder_IsAHomeThatNeverObeys(int obeysEvery, bool neverResponds)
    {
        var start = Evening - Duration.FromDays(30);
        var home = Paper(new Home("h"), Climate.Steady(0, new Interval(start, Evening), DateTimeZone.Utc));
        List<Command> blocks = [.. Enumerable.Range(20, 8).Select(day => start + Duration.FromDays(day))
            .Select(from => new Command("h", CommandAction.Block, from, from + Duration.FromHours(1)))];
        var random = new Random(1);
        bool Obeys(int step) => obeysEvery > 0 && step / 96 >= 20 && step / 96 % obeysEvery == 0 && step % 96 < 4;
        float[] kw = [.. Enumerable.Range(0, 30 * 96)
            .Select(step => 0.6f * random.NextSingle() + (Obeys(step) ? 0 : (float)LoadKw(0)))];
        Assert.Equal(
            neverResponds, NonResponders.NeverResponds(home, new(start, Duration.FromMinutes(15), kw), blocks,
                [.. blocks.Select(block => new Interval(block.From, block.Until))]));
    }
}
