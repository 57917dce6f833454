using Hearthflex.Numerics;
using Hearthflex.Series;

namespace Hearthflex.Verification;

/// <summary>
/// The homes' total from the time of week, the weather and, if asked, the control homes. It is refitted each day on earlier
/// days alone, so its errors in the history are those of a real prediction.
/// </summary>
internal static class LoadRegression
{
    private const double HalfLifeDays = 14;

    // Columns: a constant, each quarter-hour of the day, each hour of a weekend day, each four hours of the week, the inputs.
    private const int Quarters = 1, WeekendHours = Quarters + 96, WeekParts = WeekendHours + 24, Inputs = WeekParts + 42;

    public static double[] Predict(Panel panel, double[] quietKw, Climate? climate, bool withControl)
    {
        var grid = panel.BaselineGrid;
        var inputs = WeatherInputs(grid, climate).Concat(withControl ? ControlInputs(panel) : []).ToList();
        var perHour = grid.PerDay / 24.0;
        double Penalty(int column) => perHour * column switch
        {
            0 => 0,
            < WeekendHours => 0.02,
            < WeekParts => 0.5,
            < Inputs => 8,
            _ => inputs[column - Inputs].Penalty,
        };

        var fit = new RunningFit(Inputs + inputs.Count);
        var predicted = new double[grid.Count];
        var row = new List<(int, double)>();
        double[]? coefficients = null;
        var seen = 0;
        for (var i = 0; i < grid.Count; i++)
        {
            // Refitting well before the event's time of day keeps one fit in force from the hours before it to its end.
            if (i < grid.Origin && (grid.Origin - grid.Lead - i) % grid.PerDay == 0 && seen >= grid.PerDay)
            {
                coefficients = fit.Solve(Penalty);
                fit.Fade(Math.Pow(0.5, 1 / HalfLifeDays));
            }

            var minute = grid.MinuteOfDay[i];
            row.Clear();
            row.AddRange([(0, 1), (Quarters + minute / 15, 1), (WeekParts + 6 * grid.Weekday[i] + minute / 240, 1)]);
            row.Add((WeekendHours + minute / 60, grid.IsWeekend(i) ? 1 : 0));
            var known = true;
            for (var j = 0; j < inputs.Count; j++)
            {
                row.Add((Inputs + j, inputs[j].Values[i]));
                known &= !double.IsNaN(inputs[j].Values[i]);
            }

            predicted[i] = coefficients is null ? double.NaN : RunningFit.Predict(coefficients, row);
            if (known && !double.IsNaN(quietKw[i]))
            {
                fit.Add(row, quietKw[i]);
                seen++;
            }
        }

        return predicted;
    }

    /// <summary>Whether the weather is known for the event and the three days before it.</summary>
    public static bool HasWeather(Panel panel, Climate? climate) =>
        climate?.Covers(new(panel.Event.Window.Start - Duration.FromDays(3), panel.Event.Window.End)) == true;

    private static IEnumerable<(double[] Values, double Penalty)> WeatherInputs(BaselineGrid grid, Climate? climate)
    {
        if (climate is null)
        {
            return [];
        }

        Conditions[] weather = [.. Enumerable.Range(0, grid.Count).Select(i => climate.At(grid.TimeAt(i) + grid.Step / 2))];
        (double[], double) Input(Func<Conditions, double> value, double penalty) =>
            (Array.ConvertAll(weather, now => now.IsKnown ? value(now) : double.NaN), penalty);
        static double Cold(double temperatureC) => Math.Max(0, 15 - temperatureC) / 5;
        static double Angle(Conditions now) => now.Hour * Math.PI / 12;
        return
        [
            Input(now => Cold(now.TemperatureC), 1), Input(now => Cold(now.LastHoursC), 1), Input(now => Cold(now.LastDayC), 1),
            Input(now => Math.Max(0, 2 - now.TemperatureC) / 5, 4), Input(now => Math.Max(0, 8 - now.LastHoursC) / 5, 4),
            Input(now => Math.Max(0, now.TemperatureC - 20) / 5, 1), Input(now => Math.Max(0, now.LastHoursC - 20) / 5, 1),
            Input(now => Math.Max(0, now.TemperatureC - 27) / 5, 4),
            .. Enumerable.Range(1, 3).SelectMany(harmonic => new[]
            {
                Input(now => Cold(now.LastDayC) * Math.Cos(harmonic * Angle(now)), 4),
                Input(now => Cold(now.LastDayC) * Math.Sin(harmonic * Angle(now)), 4),
            }),
            Input(now => 5 * now.SunKwM2, 1), Input(now => 5 * now.LastHoursSunKwM2, 1),
        ];
    }

    // In units of the control total's spread, so that one penalty suits any size of group.
    private static IEnumerable<(double[] Values, double Penalty)> ControlInputs(Panel panel)
    {
        var grid = panel.BaselineGrid;
        double[] total =
            [.. panel.ControlKw!.Select((kw, i) => double.IsNaN(kw) ? kw : panel.ClustersKw.Sum(cluster => cluster[i]))];
        var mean = BaselineGrid.Mean(total, 0, grid.Origin);
        var spread =
            Math.Sqrt(BaselineGrid.Mean(Array.ConvertAll(total, kw => (kw - mean) * (kw - mean)), 0, grid.Origin)) + 1e-9;
        double[] Around(double[] kw, double hours)
        {
            var steps = (int)(hours * grid.PerDay / 24);
            return [.. kw.Select((_, i) => BaselineGrid.Mean(kw, i - steps, i + steps + 1) / spread)];
        }

        return
        [
            (Array.ConvertAll(total, kw => kw / spread), 0.1), (Around(total, 0.5), 0.1),
            .. panel.ClustersKw.Select(cluster => (Around(cluster, 0.1), 0.1)),
        ];
    }
}
