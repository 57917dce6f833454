using Hearthflex.Identification;
using Hearthflex.Numerics;
using Hearthflex.Workflows;
using static Hearthflex.Reports.Words;

namespace Hearthflex.Reports.Sections;

/// <summary>The demo's account, for its report and the terminal alike.</summary>
internal static class DemoWords
{
    public const string Notice = "These homes are simulated: no figure here was measured in a real home.";

    private const string PlanNote =
        "That allows for the calibration, leaves a control group alone, "
        + "and counts the homes that pause afterwards to flatten the rebound.";

    public static (string Step, string Text)[] Steps(DemoResult demo) =>
    [
        ("Import", Imported(demo)),
        ("Identify", $"{Count(demo.Survey.Count(HomeStatus.Identified), "home")} show electric heating in their meter readings."),
        ("Forecast", Forecast(demo)),
        ("Try", Trials(demo)),
        ("Learn", Learnt(demo)),
        ("Plan", $"{EventWords.Answer(demo.Last.Details, demo.Survey.Zone)} {PlanNote}"),
        ("Verify", Verified(demo)),
    ];

    public static string Imported(DemoResult demo) =>
        $"{Count(demo.Scenario.Homes, "simulated home")}, {Count(demo.Scenario.Days, "winter day")}, "
        + $"{Count(demo.Readings, "meter reading")}.";

    public static string Forecast(DemoResult demo) =>
        $"{Count(demo.Forecast.Homes.Included, "home")} can pause for a whole evening hour "
        + $"at {Celsius(demo.Forecast.TemperatureC)}, which would shed {Kw(demo.Forecast.ReductionKw.Mean)}. "
        + $"Released together, they would rebound by {Kw(demo.Forecast.ReboundPeakKw.Mean)}.";

    public static string Trials(DemoResult demo) =>
        $"{Count(demo.Trials.Count, "trial event")} were planned, played and verified. They shed "
        + $"{Kw(demo.Trials.Average(one => one.Result.ReductionKw.Mean))} on average, against "
        + $"{Kw(demo.Trials.Average(one => one.Details.Plan!.Forecast.ReductionKw.Mean))} forecast.";

    public static string Learnt(DemoResult demo)
    {
        var assumed = demo.Trials[0].Details.Plan!.Request.Event.Obedience;
        var truth = demo.Scenario.Delivery;
        return $"{Percent(demo.Calibration.SuccessRate.Mean)} of commands are obeyed, "
            + $"not the {Percent(assumed.SuccessRate)} assumed, and "
            + $"{demo.Calibration.DelayMinutes.Mean:0}\u00A0min late. The simulator's truth: {Percent(truth.SuccessRate)} and "
            + $"{(truth.LeastDelayMinutes + truth.MostDelayMinutes) / 2.0:0}\u00A0min.";
    }

    public static string Verified(DemoResult demo) =>
        $"The meters show a reduction of {Ranged(demo.Last.Result.ReductionKw)} "
        + $"and a rebound peak of {Ranged(demo.Last.Result.ReboundPeakKw)}. "
        + $"The simulator's truth: {Kw(demo.Truth.ReductionKw)} and {Kw(demo.Truth.ReboundPeakKw)}.";

    private static string Ranged(Estimate kw) => $"{Kw(kw.Mean)} ({Number(kw.P10)} to {Number(kw.P90)})";
}
