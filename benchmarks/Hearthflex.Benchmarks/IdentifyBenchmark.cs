using System.Diagnostics;
using Hearthflex.Homes;
using Hearthflex.Identification;
using Hearthflex.Series;
using Hearthflex.Simulation;
using Hearthflex.Simulation.Stock;
using Hearthflex.Storage;
using Hearthflex.Workflows.Modelling;

namespace Hearthflex.Benchmarks;

/// <summary>
/// Six months of 5-minute readings for each home. The store repeats 100 simulated homes; a fresh process identifies them.
/// </summary>
internal static class IdentifyBenchmark
{
    public const string Child = "identify-store";
    private const int DistinctHomes = 100;

    public static void Run(int homes)
    {
        var folder = Directory.CreateTempSubdirectory("hearthflex-");
        try
        {
            var file = Path.Combine(folder.FullName, "store.db");
            using (var store = Store.OpenOrCreate(file))
            {
                Fill(store, homes);
            }

            using var child = Process.Start(Path.Combine(AppContext.BaseDirectory, "Hearthflex.Benchmarks"), [Child, file]);
            child.WaitForExit();
            if (child.ExitCode != 0)
            {
                throw new InvalidOperationException($"Identification ended with exit code {child.ExitCode}.");
            }
        }
        finally
        {
            folder.Delete(recursive: true);
        }
    }

    public static void MeasureStore(string file)
    {
        using var store = Store.Open(file);
        var homes = store.Homes.All().Count;
        foreach (var method in Enum.GetValues<IdentificationMethod>())
        {
            var identified = 0;
            Measure.Row(
                $"Identify {homes:N0} homes, {method.ToString().ToLowerInvariant()}",
                () => identified = Identify.Run(store, method).Count(model => model.Status == HomeStatus.Identified),
                seconds => $"{homes / seconds:F0} homes/s, {identified:N0} identified");
        }
    }

    public static void Fill(Store store, int homes, int distinctHomes = DistinctHomes)
    {
        var start = Instant.FromUtc(2024, 10, 1, 0, 0);
        var simulator = new Simulator(
            new Fleet(Seed: 1, distinctHomes), new WeatherMaker(Seed: 1), new(start, start + Duration.FromDays(182)));
        var (temperatureC, solarWM2, _) = simulator.Weather;
        store.Transaction(() =>
        {
            store.Weather.Save(Enumerable.Range(0, temperatureC.Count)
                .Select(i => (Stations.Default, new WeatherSample(temperatureC.TimeAt(i), temperatureC[i], solarWM2![i]))));
            foreach (var history in simulator.Run(new Recording { Step = Duration.FromMinutes(5) }))
            {
                var kw = history.Meter.Kw;
                Reading[] readings = [.. Enumerable.Range(0, kw.Count).Where(i => !float.IsNaN(kw[i]))
                    .Select(i => new Reading(kw.TimeAt(i).ToUnixTimeSeconds(), kw[i], 300))];
                for (var home = history.Home.Index; home < homes; home += distinctHomes)
                {
                    store.Readings.Save(Fleet.IdOf(home), readings);
                }
            }
        });
    }
}
