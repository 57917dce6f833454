using Hearthflex.Identification;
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
    private const int Homes = 1_000, DistinctHomes = 100;

    public static void Speed()
    {
        foreach (var (name, work) in new (string, SizedWork)[] { ("Identify", ByAuto), ("Baseline: the paper's method for", ByPaper) })
        {
            var measure = FreshProcess.Run(Homes, work, Prepare);
            measure.Print($"{name} {Homes:N0} homes", $"{Homes / measure.Seconds:F0} homes/s");
        }
    }

    public static void Growth() => FreshProcess.Growth(homes => $"Identify {homes:N0} homes", Homes, ByAuto, Prepare);

    public static void Fill(Store store, int homes, int distinctHomes = DistinctHomes)
    {
        var start = Instant.FromUtc(2024, 10, 1, 0, 0);
        var simulator = new Simulator(
            new Fleet(Seed: 1, distinctHomes), new WeatherMaker(Seed: 1), new(start, start + Duration.FromDays(182)));
        store.Transaction(() =>
        {
            Simulated.SaveWeather(store, simulator.Weather);
            foreach (var history in simulator.Run(new Recording { Step = Duration.FromMinutes(5) }))
            {
                var readings = Simulated.Readings(history.Meter.Kw);
                for (var home = history.Home.Index; home < homes; home += distinctHomes)
                {
                    store.Readings.Save(Fleet.IdOf(home), readings);
                }
            }
        });
    }

    private static void Prepare(int homes, string folder)
    {
        using var store = Store.OpenOrCreate(Path.Combine(folder, "store.db"));
        Fill(store, homes);
    }

    private static Action ByAuto(int homes, string folder) => () => Run(homes, folder, IdentificationMethod.Auto);

    private static Action ByPaper(int homes, string folder) => () => Run(homes, folder, IdentificationMethod.Paper);

    private static void Run(int homes, string folder, IdentificationMethod method)
    {
        using var store = Store.Open(Path.Combine(folder, "store.db"));
        if (Identify.Run(store, method).Count(model => model.Status == HomeStatus.Identified) < homes / 4)
        {
            throw new InvalidOperationException("Too few homes were identified for the time to mean anything.");
        }
    }
}
