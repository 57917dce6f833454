using Hearthflex.Forecasting;
using Hearthflex.Forecasting.Setpoints;
using Hearthflex.Identification;
using static Hearthflex.Tests.Forecasting.Portfolios;

namespace Hearthflex.Tests.Thermal;

public sealed class ThermalShedTests
{
    private static readonly ShedRequest Prompt = new(Lasting(240), 2) { Obedience = new Obedience(1, Duration.Zero) };

    [Theory]
    [InlineData(36)]
    [InlineData(8)]
    public void Shed_FollowsTheClosedForm(double outdoorC)
    {
        var result =
            ThermalShed.Run(PlainRooms.Homes(40, outdoorC > 24 ? Season.Cooling : Season.Heating, Steady(outdoorC)), Prompt);

        // 12 K at 0.1 kW/K. From the middle of the band to the new bound is 2.25 K of those 12.
        Assert.Equal(48, result.Power.Average(point => point.BaselineKw), 0.5);
        Assert.Equal(48, result.InstantShedKw, 2.0);
        Assert.Equal(-600 * Math.Log(1 - 2.25 / 12), result.MedianShedMinutes!.Value, 6.0);
        Assert.Equal(120, result.RecoveryPeakKw, 0.01);
        Assert.Equal(120 - 48, result.Forecast.ReboundPeakKw.Mean, 18.0);
        Assert.Equal(2, result.Drift.MeanK, 0.1);
        Assert.InRange(result.SavedOverDayKwh, 40 * 0.1 * 1 * 4, 40 * 0.1 * 2 * 5);
        Assert.Equal(result.SavedInEventKwh / 4, result.Forecast.ReductionKw.Mean, 1e-6);
    }

    [Fact]
    public void LateAndLostCommands_ShedLess()
    {
        var request = Prompt with { Window = Lasting(60), Obedience = new Obedience(0.5, Duration.FromMinutes(6)) };

        Assert.Equal(48 * 0.5 * 54 / 60,
            ThermalShed.Run(PlainRooms.Homes(40, Season.Cooling, Steady(36)), request).Forecast.ReductionKw.Mean, 0.5);
    }

    [Fact]
    public void PreCooling_LengthensTheShed()
    {
        var request = Prompt with { PrepareK = 1, PrepareFor = Duration.FromHours(3) };

        var result = ThermalShed.Run(PlainRooms.Homes(40, Season.Cooling, Steady(36)), request);

        Assert.Equal(-600 * Math.Log(1 - 3.25 / 13), result.MedianShedMinutes!.Value, 6.0);
    }

    [Fact]
    public void Study_RunsTheGridAndSavesMoreWithLargerAndLongerChanges()
    {
        var day = Evening.InUtc().Date;

        var runs = ThermalStudy.Run(PlainRooms.Homes(3, Season.Cooling, Steady(36)), day, day.PlusDays(1));

        double Saved(string scenario, int hours) =>
            runs.Single(run => run.Case == StudyCase.Weekday && run.Scenario == scenario && run.Hours == hours)
                .Result.SavedInEventKwh;
        Assert.Equal(48, runs.Count);
        Assert.True(Saved("C", 4) > Saved("A", 4) && Saved("A", 4) > Saved("A", 1));
        Assert.Equal(3 * 0.1 * 6 / 1.8, runs[0].Result.Power.Average(point => point.BaselineKw), 0.03);
    }
}
