using Hearthflex.Forecasting;
using Hearthflex.Identification;
using Hearthflex.Planning;
using Hearthflex.Series;
using Hearthflex.Storage;
using Hearthflex.Workflows.Modelling;

namespace Hearthflex.Benchmarks;

/// <summary>
/// One hour at half the most that the homes can give. The store repeats the identified ones of 300 simulated homes.
/// </summary>
internal static class PlanBenchmark
{
    public const int Homes = 100_000;
    private const int SimulatedHomes = 300;

    public static readonly Interval Window = new(Instant.FromUtc(2025, 1, 15, 17, 0), Instant.FromUtc(2025, 1, 15, 18, 0));

    public static void Speed()
    {
        using var store = Store.Temporary();
        Fill(store);
        IReadOnlyList<ModelledHome> Load() => new Portfolio(store).During(Window);
        IReadOnlyList<ModelledHome> homes = [];
        Measure.Row($"Load {Homes:N0} homes", () => homes = Load(), _ => $"{homes.Count:N0} homes");

        var most = new PlanRequest(new ForecastRequest(Window)) { Release = Release.Together };
        var half = most with { TargetKw = new Planner(homes, most, []).Plan().PromisedKw / 2 };
        foreach (var release in Enum.GetValues<Release>())
        {
            Row("in memory", () => new Planner(homes, half with { Release = release }, []));
            Row("from the store", () => new Planner(Load(), half with { Release = release }, store.Events.All()));

            void Row(string source, Func<Planner> planner)
            {
                var commands = 0;
                GC.Collect();
                Measure.Row(
                    $"Plan {half.TargetKw / 1000:F0} MW, {release.ToString().ToLowerInvariant()}, {source}",
                    () => commands = planner().Plan().Commands.Count,
                    _ => $"{commands:N0} commands");
            }
        }

        var random = new Random(1);
        var mixed = homes.Select((home, i) =>
            i % 2 == 0 ? home : home with { Model = home.Model.With(ThermalStudyBenchmark.Model(Season.Heating, random)) }).ToList();
        var moves = 0;
        GC.Collect();
        Measure.Row(
            $"Plan {half.TargetKw / 1000:F0} MW, shaped, in memory, half with thermal models",
            () => moves = new Planner(mixed, half with { Release = Release.Shaped }, [])
                .Plan().Commands.Count(command => command.ChangeK is not null),
            _ => $"{moves:N0} setpoint moves");
    }

    public static void Fill(Store store)
    {
        IdentifyBenchmark.Fill(store, SimulatedHomes, SimulatedHomes);
        var models =
            Identify.Run(store, IdentificationMethod.Auto).Where(model => model.Status == HomeStatus.Identified).ToList();
        var copies =
            Enumerable.Range(0, Homes - SimulatedHomes).Select(i => models[i % models.Count] with { Home = $"copy{i:D6}" })
            .ToList();
        store.Transaction(() =>
        {
            // A plan reads no readings, but it does check that none is newer than the model.
            copies.ForEach(copy => store.Readings.Save(copy.Home, [new Reading(Window.Start.ToUnixTimeSeconds(), 1, 3600)]));
            store.Models.Save(copies.Select(copy => (copy, (Instant?)Window.End)));
        });
    }
}
