using Hearthflex.Forecasting.Setpoints;
using Hearthflex.Workflows.Thermal;
using static Hearthflex.Reports.Words;

namespace Hearthflex.Reports.Sections;

/// <summary>What the thermal reports and the terminal both say.</summary>
internal static class ThermalWords
{
    public static string Of(ValidatedModels result) => result.Ahead.LastOrDefault(errors => errors.Hours <= 4) is { } ahead
        ? $"In {Count(result.Homes, "home")}, the room's temperature {ahead.Hours}\u00A0h ahead "
            + $"is predicted with an RMSE of {ahead.RmseK:F2}\u00A0K." + AgainstNoChange(result.ByHome)
        : $"The models of {Count(result.Homes, "home")} were tested.";

    public static string Of(StudyResult study)
    {
        var best = study.Runs.Where(run => run.Case == StudyCase.Weekday).MaxBy(run => run.Result.SavedInEventKwh)!;
        return $"On the weekday, {Count(study.Homes, "home")} can shed the most energy "
            + $"with {1.8 * best.ChangeK:0}\u00A0°F from {best.StartHour}:00: "
            + $"{Kw(best.Result.Forecast.ReductionKw.Mean)} for {best.Hours}\u00A0h, "
            + $"followed by a rebound of {Kw(best.Result.Forecast.ReboundPeakKw.Mean)}.";
    }

    public static string Lasting(ShedResult result) => result.Forecast.Homes.Included == 0 ? "No home can take part."
        : result.MedianShedMinutes is { } minutes ? $"Half of the homes run again within {Length(Duration.FromMinutes(minutes))}."
        : "More than half of the homes stay off to the end.";

    public static List<ErrorsAhead> After(
        ValidatedModels result, bool isShed) => [.. result.Boxes.Where(box => box.IsShed == isShed)
        .Select(
            box => new ErrorsAhead(box.Hours, box.Rmse, new Spread(box.Count, box.Low, box.P25, box.Median, box.P75, box.High)))];

    /// <summary>Those that the logs allowed.</summary>
    public static IEnumerable<(string Name, IReadOnlyList<ErrorsAhead> Errors)> Tests(ValidatedModels result) =>
        new (string, IReadOnlyList<ErrorsAhead> Errors)[]
        {
            ("After a setback", After(result, isShed: true)), ("After a recovery", After(result, isShed: false)),
            ("From every hour", result.Ahead),
        }.Where(test => test.Errors.Count > 0);

    public static string Name(StudyCase name, StudyResult study) => name switch
    {
        StudyCase.Constant => "Constant weather",
        StudyCase.Weekday => $"Weekday, {study.Weekday:d MMM uuuu}",
        _ => $"Weekend, {study.Weekend:d MMM uuuu}",
    };

    public static string Scenario(StudyRun run) => $"{run.Scenario}: {1.8 * run.ChangeK:0} °F at {run.StartHour}:00";

    private static string AgainstNoChange(IReadOnlyList<HomeErrors> models) => models.Count == 0 ? ""
        : $" Assuming no change is worse for {models.Count(one => one.RmseK < one.NoChangeRmseK):N0} "
            + $"of {Count(models.Count, "model")}.";
}
