using Hearthflex.Formats.Tables;
using Hearthflex.Identification;
using Hearthflex.Numerics;
using Hearthflex.Storage;
using Hearthflex.Thermal;
using Hearthflex.Workflows.Importing;
using Hearthflex.Workflows.Thermal;
using MathNet.Numerics.Statistics;
using static Hearthflex.Validation.Markdown;

namespace Hearthflex.Validation;

/// <summary>The hourly logs of modulating heat pumps, through the product's own import, fit and test.</summary>
internal static class HourlyRoomStudy
{
    private const int Ahead = ThermalCheck.Hours;

    private static readonly Instant From = Instant.FromUtc(2025, 10, 15, 0, 0), Split = Instant.FromUtc(2026, 1, 1, 0, 0),
        Until = Instant.FromUtc(2026, 2, 1, 0, 0);

    public static void Run(string data)
    {
        using var store = Store.Temporary();
        var file = Path.Combine(data, "uk-modulating", "thermostat.csv.gz");
        Import.Run(store, DataKind.Thermostat, [file], new ImportOptions { Zone = DateTimeZoneProviders.Tzdb["Europe/London"] });
        var fits = FitThermal.Run(store, IdentificationMethod.Auto, From, Split);
        var tested = ValidateThermal.Run(store, IdentificationMethod.Auto, Split, Until).ByHome;

        // In order of id as text, every other home was developed on, starting with the first.
        var developed = fits.Select(fit => fit.Home).Order(StringComparer.Ordinal).Where((_, i) => i % 2 == 0).ToHashSet();
        var direct = tested.ToDictionary(one => one.Home, one => DirectRegression(store.Thermostats.Read(one.Home)!));
        string Row(string name, Func<string, bool> isIn)
        {
            var homes = tested.Where(one => isIn(one.Home)).ToList();
            return $"{name} | {homes.Count(one => one.UsedForComfort)} of {fits.Count(fit => isIn(fit.Home))} | "
                + $"{homes.Select(one => one.RmseK).Median():F2} K | {homes.Select(one => direct[one.Home]).Median():F2} K | "
                + $"{homes.Select(one => one.NoChangeRmseK).Median():F2} K | "
                + $"{homes.Select(one => one.RmseK / one.NoChangeRmseK).Maximum():F2} | "
                + $"{100 * homes.Sum(one => one.Count * one.WithinInterval) / homes.Sum(one => one.Count):F0} %";
        }

        Console.WriteLine(
            "Measured. Fitted from 15 October to 31 December 2025. RMSE of the room 4 h after every hour of January, "
            + "given power and weather; medians over homes.\n");
        Table("Homes | Used for comfort | auto, target 0.35 K | Direct regression | No change | "
            + "Worst home over no change, target 1.1 | Within p10–p90, target 70–90 %",
        [
            Row("Developed on", developed.Contains), Row("Seen only at the end", home => !developed.Contains(home)),
            Row("All", _ => true),
            .. tested.Where(_ => ShowsDetail).Select(one => Row(one.Home, home => home == one.Home)),
        ]);
    }

    /// <summary>The change over four hours from the last readings, each hour's power, the weather and the time of day.</summary>
    private static double DirectRegression(ThermostatLog log)
    {
        var (indoor, kw, outdoor) = (log.IndoorC, log.HvacKw!, log.OutdoorC!);
        double[] Terms(int i) =>
        [
            1, indoor[i], indoor[i] - indoor[i - 1], indoor[i] - indoor[i - 2],
            .. Enumerable.Range(i - 2, Ahead + 2).Select(hour => (double)kw[hour]),
            Enumerable.Range(i, Ahead).Average(hour => outdoor[hour]),
            Math.Sin(i * Math.Tau / 24), Math.Cos(i * Math.Tau / 24), Math.Sin(i * Math.Tau / 12), Math.Cos(i * Math.Tau / 12),
        ];
        List<(double[] Terms, double ChangeK)> Rows(Instant from, Instant until) =>
        [
            .. Enumerable.Range(2, indoor.Count - Ahead - 2)
                .Where(i => indoor.TimeAt(i) >= from && indoor.TimeAt(i + Ahead) < until)
                .Select(i => (Terms: Terms(i), ChangeK: (double)indoor[i + Ahead] - indoor[i]))
                .Where(row => double.IsFinite(row.Terms.Sum() + row.ChangeK)),
        ];
        var rows = Rows(From, Split);
        var weights = new LeastSquares(
            [.. rows[0].Terms.Select((_, k) => rows.Select(row => row.Terms[k]).ToArray())], [.. rows.Select(row => row.ChangeK)])
            .Coefficients;
        return Rows(Split, Until).Select(row => row.Terms.Zip(weights, (term, weight) => term * weight).Sum() - row.ChangeK)
            .RootMeanSquare();
    }
}
