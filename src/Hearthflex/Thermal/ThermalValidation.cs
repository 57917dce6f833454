using Hearthflex.Homes;
using Hearthflex.Series;
using MathNet.Numerics.Statistics;

namespace Hearthflex.Thermal;

/// <summary>The predicted less the measured indoor temperature, some hours after a change of setpoint.</summary>
/// <param name="IsShed">Whether the change lowered the load; otherwise it is a recovery.</param>
internal readonly record struct SetpointError(bool IsShed, int Hours, double ErrorK);

/// <summary>A box of the paper's figure 4, in kelvin. The whiskers are the 2.5th and 97.5th percentiles.</summary>
internal sealed record ErrorBox(
    bool IsShed, int Hours, int Count, double Low, double P25, double Median, double P75, double High, double Rmse);

/// <summary>
/// Predicts the indoor temperature from its past, given the power and weather that followed as in Kara et al. (2014), section
/// 3.3.
/// </summary>
internal static class ThermalValidation
{
    private const int Hour = Telemetry.StepsPerHour;

    // 4 °F, less what conversion and storage may round off.
    private const double LeastChangeK = 2.19, SameK = 0.05;

    /// <summary>
    /// Errors 1 to 6 h after each change of 4 °F or more whose setpoint was level for 2 h before and 4 h after.
    /// </summary>
    public static List<SetpointError> Errors(Home home, ThermostatLog log, Climate climate, ThermalModel model)
    {
        var telemetry = new Telemetry(home, log, climate);
        var setpoint = telemetry.SetpointC;
        bool IsLevel(int from, int count) =>
            from + count <= telemetry.Count
                && Array.TrueForAll(setpoint[from..(from + count)], value => Math.Abs(value - setpoint[from]) < SameK);
        bool IsChange(int i) =>
            Math.Abs(setpoint[i] - setpoint[i - 1]) >= LeastChangeK && IsLevel(i - 2 * Hour, 2 * Hour) && IsLevel(i, 4 * Hour);
        return [.. Predict(telemetry, model, IsChange).Select(residual => new SetpointError(
            setpoint[residual.Step] > setpoint[residual.Step
                - 1] == (telemetry.Seasons[residual.Step] == Identification.Season.Cooling),
                residual.Hours, residual.ErrorK))];
    }

    /// <summary>Errors 1 to 6 h after every full hour of the log: a test that needs no setpoints.</summary>
    public static List<RoomError> EveryHour(Home home, ThermostatLog log, Climate climate, ThermalSeason season)
    {
        var telemetry = new Telemetry(home, log, climate);
        return new RoomPredictor(telemetry, season.Coefficients).Errors(telemetry.Spans(season.Season), step => step % Hour == 0);
    }

    /// <summary>Those of all seasons, so many hours ahead.</summary>
    public static List<double> ErrorsAhead(Home home, ThermostatLog log, Climate climate, ThermalModel model, int hours) =>
        [.. model.Seasons().SelectMany(season => EveryHour(home, log, climate, season)).Where(error => error.Hours == hours)
            .Select(error => error.ErrorK)];

    /// <summary>Sheds, then recoveries, by hour.</summary>
    public static List<ErrorBox> Boxes(IEnumerable<SetpointError> errors) => [.. errors
        .GroupBy(error => (error.IsShed, error.Hours), error => error.ErrorK)
        .OrderBy(group => (!group.Key.IsShed, group.Key.Hours))
        .Select(group =>
        {
            double[] sorted = [.. group.Order()];
            double At(double share) => SortedArrayStatistics.QuantileCustom(sorted, share, QuantileDefinition.R7);
            return new ErrorBox(
                group.Key.IsShed, group.Key.Hours, sorted.Length, At(0.025), At(0.25), At(0.5), At(0.75), At(0.975),
                sorted.RootMeanSquare());
        })];

    private static IEnumerable<RoomError> Predict(Telemetry telemetry, ThermalModel model, Func<int, bool> isStart) =>
        model.Seasons().SelectMany(
            season => new RoomPredictor(telemetry, season.Coefficients).Errors(telemetry.Spans(season.Season), isStart));
}
