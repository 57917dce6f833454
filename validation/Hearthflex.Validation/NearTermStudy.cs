using Hearthflex.Forecasting;
using Hearthflex.Formats.Tables;
using Hearthflex.Identification;
using Hearthflex.Series;
using MathNet.Numerics.Statistics;
using static Hearthflex.Validation.Markdown;

namespace Hearthflex.Validation;

/// <summary>What the latest readings add to a forecast of the heat pumps' total load.</summary>
internal static class NearTermStudy
{
    private const int TestHours = 14 * 24, EveryHours = 7;
    private static readonly Duration Hour = Duration.FromHours(1);
    private static readonly int[] LeadHours = [0, 6, 24];

    public static void Run(string data)
    {
        (string Season, string Use, LocalDate[] Fits)[] seasons =
        [
            ("winter", "development", [new(2024, 1, 1), new(2024, 2, 1), new(2024, 3, 1)]),
            ("autumn", "held out", [new(2024, 11, 7)]),
        ];
        var folder = Path.Combine(data, "uk-modulating");
        var rows = new List<string>();
        foreach (var (season, use, fits) in seasons)
        {
            Dictionary<string, TimeSeries> Read(string name) =>
                Trial.ReadMeter(Path.Combine(folder, $"{name}-{season}.csv.gz"), MeterUnit.Kwh)
                    .ToDictionary(meter => meter.Home, meter => meter.Kw);
            var truth = Read("heat-pump");
            foreach (var (name, meters) in new[] { ("heat pump", truth), ("whole house", Read("whole-house")) })
            {
                var errors = fits.SelectMany(day => Errors(folder, meters, truth, day.AtMidnight().InUtc().ToInstant())).ToList();
                rows.Add($"{season}, {use} | {name} | "
                    + string.Join(" | ", errors[0].Select((_, i) => Percent(errors.Select(hour => Math.Abs(hour[i])).Mean()))));
            }
        }

        Console.WriteLine("Measured. The mean error of the fleet's hour in the 14 days after a fit.\n");
        Table("Season | Meter | Models alone | With readings up to the hour | to 6 hours before | to a day before "
            + "| The heat pumps' own load a day before", rows);
    }

    private static IEnumerable<double[]> Errors(
        string folder, Dictionary<string, TimeSeries> meters, Dictionary<string, TimeSeries> truth, Instant start)
    {
        using var trial = new Trial("Europe/London");
        foreach (var (home, kw) in meters.Where(meter => meter.Value.Start < start))
        {
            trial.AddMeter(home, kw.Slice(new Interval(null, start)));
        }

        trial.AddWeather(Path.Combine(folder, "weather.csv.gz"));
        var climate = trial.ObservedClimate();
        var models = trial.Fit(IdentificationMethod.Auto).Where(model => model.Status == HomeStatus.Identified).ToList();
        return [.. Enumerable.Range(0, TestHours / EveryHours).AsParallel().AsOrdered().Select(step =>
        {
            var hour = new Interval(start + Hour * EveryHours * step, start + Hour * (EveryHours * step + 1));
            var (middle, dayBefore) = (hour.Start + Hour / 2, new Interval(hour.Start - 24 * Hour, hour.End - 24 * Hour));
            var homes =
                models.FindAll(model => double.IsFinite(truth[model.Home].Mean(hour) + truth[model.Home].Mean(dayBefore)));
            var modelKw = homes.Select(model => model.At(climate.At(middle)).ExpectedKw).Mean();
            double Corrected(int lead)
            {
                var level = new LatestLevel(hour.Start - Hour * lead);
                homes.ForEach(model => level.Add(model, climate, meters[model.Home]));
                return modelKw * level.Factor(middle, modelKw);
            }

            double TrueKw(Interval window) => homes.Select(model => truth[model.Home].Mean(window)).Mean();
            double[] forecasts = [modelKw, .. LeadHours.Select(Corrected), TrueKw(dayBefore)];
            return Array.ConvertAll(forecasts, kw => kw / TrueKw(hour) - 1);
        }).Where(errors => errors.All(double.IsFinite))];
    }
}
