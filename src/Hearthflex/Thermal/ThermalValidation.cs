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
/// Predicts the indoor temperature from its past, given the power and weather that followed (Kara et al., 2014, section 3.3).
/// </summary>
internal static class ThermalValidation
{
    private const int Hour = Track.StepsPerHour, MostHours = 6;

    // 4 °F, less what conversion and storage may round off.
    private const double LeastChangeK = 2.19, SameK = 0.05;

    /// <summary>Errors 1 to 6 h after each change of 4 °F or more whose setpoint was level for 2 h before and 4 h after.</summary>
    public static List<SetpointError> Errors(Home home, ThermostatLog log, Climate climate, ThermalModel model)
    {
        var track = new Track(home, log, climate);
        var setpoint = track.SetpointC;
        bool IsLevel(int from, int count) =>
            from + count <= track.Count
                && Array.TrueForAll(setpoint[from..(from + count)], value => Math.Abs(value - setpoint[from]) < SameK);
        bool IsChange(int i) =>
            Math.Abs(setpoint[i] - setpoint[i - 1]) >= LeastChangeK && IsLevel(i - 2 * Hour, 2 * Hour) && IsLevel(i, 4 * Hour);
        return [.. Predict(track, model, IsChange).Select(miss => new SetpointError(
            setpoint[miss.Step] > setpoint[miss.Step - 1] == (track.Seasons[miss.Step] == Identification.Season.Cooling),
                miss.Hours, miss.ErrorK))];
    }

    /// <summary>Errors so many hours, 1 to 6, after every full hour of the log: a test that needs no setpoints.</summary>
    public static List<double> ErrorsAhead(Home home, ThermostatLog log, Climate climate, ThermalModel model, int hours) =>
        [.. Predict(new Track(home, log, climate), model, step => step % Hour == 0).Where(miss => miss.Hours == hours)
            .Select(miss => miss.ErrorK)];

    /// <summary>Sheds, then recoveries, by hour.</summary>
    public static List<ErrorBox> Boxes(IEnumerable<SetpointError> errors) => [.. errors
        .GroupBy(error => (error.IsShed, error.Hours), error => error.ErrorK)
        .OrderBy(group => (!group.Key.IsShed, group.Key.Hours))
        .Select(group =>
        {
            double[] sorted = [.. group.Order()];
            double At(double share) => SortedArrayStatistics.QuantileCustom(sorted, share, QuantileDefinition.R7);
            return new ErrorBox(group.Key.IsShed, group.Key.Hours, sorted.Length, At(0.025), At(0.25), At(0.5), At(0.75), At(0.975),
                sorted.RootMeanSquare());
        })];

    private static IEnumerable<(int Step, int Hours, double ErrorK)> Predict(Track track, ThermalModel model, Func<int, bool> isStart)
    {
        foreach (var season in new[] { model.Heating, model.Cooling }.OfType<ThermalSeason>())
        {
            var room = season.Room;
            foreach (var (from, until) in track.Stretches(season.Season))
            {
                var state = room.Steady(track.IndoorC[from], track.OutdoorC[from], track.SunKwM2[from], track.Hour[from]);
                for (var i = from; i < until - 1; i++)
                {
                    if (i - from >= 2 * Hour && isStart(i))
                    {
                        var ahead = state;
                        for (var j = i; j < Math.Min(until - 1, i + MostHours * Hour); j++)
                        {
                            room.Step(ref ahead, track.Kw[j], track.OutdoorC[j], track.SunKwM2[j], track.Hour[j]);
                            if ((j + 1 - i) % Hour == 0)
                            {
                                yield return (i, (j + 1 - i) / Hour, ahead.IndoorC - track.IndoorC[j + 1]);
                            }
                        }
                    }

                    room.Advance(ref state, track.IndoorC[i + 1], track.Kw[i], track.OutdoorC[i], track.SunKwM2[i]);
                }
            }
        }
    }
}
