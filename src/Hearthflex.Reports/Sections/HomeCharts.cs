using Hearthflex.Homes;
using Hearthflex.Identification;
using Hearthflex.Numerics;
using Hearthflex.Reports.Charts;
using Hearthflex.Series;
using Hearthflex.Workflows.Assessing;

namespace Hearthflex.Reports.Sections;

/// <summary>One home's readings and fits, after figures 3 and 4 of Müller and Jansen (2018).</summary>
internal static class HomeCharts
{
    /// <summary>The width of a bin of outdoor temperature.</summary>
    private const int BinK = 2;

    /// <summary>A bin with fewer shows only noise.</summary>
    private const int FewestCycles = 5;

    /// <summary>A year of dots, which keeps a report small.</summary>
    private const int MostDays = 400;

    public static Chart Readings(HomeEvidence home, DateTimeZone zone)
    {
        static Line Of(string name, TimeSeries kw, double offset) => new(
            name,
            [.. Enumerable.Range(0, kw.Count).Select(i => Axis.At(kw.TimeAt(i) + kw.Step * offset))],
            [.. kw.Values.ToArray().Select(value => (double)value)]);
        List<Layer> layers =
        [
            new Shade("Detected runs", [.. home.Runs.Select(run => (Axis.At(run.Start), Axis.At(run.End)))]),
            Of("Meter", home.Kw, 0) with { Stepped = true, Tone = Tone.Ink },
        ];
        if (home.ExpectedKw is { } expected)
        {
            layers.Add(Of("Model's mean load", expected, 0.5));
        }

        return new Chart("Readings", Axis.Time(zone), new("Power", "kW"), layers)
        {
            Note = $"Two days of high load, read every {Words.Length(home.Kw.Step)}.",
        };
    }

    public static IEnumerable<Chart> Fits(HomeEvidence home)
    {
        if (home.Days.Count > 0)
        {
            yield return Days(home);
        }

        var bins = home.Cycles.GroupBy(cycle => Bin(cycle.TemperatureC)).Where(bin => bin.Count() >= FewestCycles)
            .OrderBy(bin => bin.Key).ToList();
        if (bins.Count < 2)
        {
            yield break;
        }

        var hours = home.Hours.ToLookup(hour => Bin(hour.TemperatureC), hour => hour.OperatingPoint);
        Chart Rate(string name, string unit, string note, Func<Cycle, double> measured, Func<OperatingPoint, double?> modelled)
        {
            // A median, since the charge rate has no bound in hours with hardly any load.
            double Model(double bin) => hours[bin].Select(modelled).OfType<double>().Where(double.IsFinite).Order().ToList()
                is { Count: > 0 } values ? values[values.Count / 2] : double.NaN;
            return new Chart(name, ForecastCharts.Outdoors, new(name, unit),
            [
                new Boxes("Cycles",
                    bins.ConvertAll(
                        bin => BoxOf(bin.Key, [.. bin.Select(cycle => (float)measured(cycle))]))) { Tone = Tone.Muted },
                new Line("Model", bins.ConvertAll(bin => bin.Key), bins.ConvertAll(bin => Model(bin.Key))),
            ])
            { Note = $"{note} Boxes hold half of the cycles, whiskers 80\u00A0%." };
        }

        yield return Rate(
            "Duty cycle", "%", "The share of time that it runs.", cycle => 100 * cycle.DutyCycle, model => 100 * model.DutyCycle);
        yield return Rate("Loss rate", "1/h", "How fast a pause uses up the thermostat's band.", cycle => cycle.LossRate,
            model => 1 / model.PauseHours);
        yield return Rate(
            "Charge rate", "1/h", "How fast a run would refill it without losses.", cycle => cycle.ChargeRate,
            model => 1 / model.PauseHours / model.DutyCycle);
    }

    private static Chart Days(HomeEvidence home)
    {
        var days = home.Days.Spread(MostDays).ToList();
        var x = days.ConvertAll(day => day.TemperatureC);
        List<Layer> layers = [new Dots("Whole home", x, days.ConvertAll(day => day.MeterKw)) { Tone = Tone.Muted }];
        if (home.Model.Status == HomeStatus.Identified)
        {
            var bins = home.Days.GroupBy(day => Bin(day.TemperatureC)).OrderBy(bin => bin.Key).ToList();
            layers.Add(new Dots("Heating and cooling", x, days.ConvertAll(day => day.SeparatedKw)));
            layers.Add(new Line(
                "Model", bins.ConvertAll(bin => bin.Average(day => day.TemperatureC)),
                bins.ConvertAll(bin => bin.Average(day => day.ModelKw))));
        }

        return new Chart("Daily load", ForecastCharts.Outdoors, new("Mean power", "kW"), layers) { Note = "Each dot is a day." };
    }

    private static double Bin(double temperatureC) => BinK * Math.Round(temperatureC / BinK) + 0.0;

    private static Box BoxOf(double x, float[] values)
    {
        double At(double share) => Sample.Quantile(values, share);
        return new Box(x, At(0.1), At(0.25), At(0.5), At(0.75), At(0.9));
    }
}
