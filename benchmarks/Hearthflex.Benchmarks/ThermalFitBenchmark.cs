using Hearthflex.Homes;
using Hearthflex.Identification;
using Hearthflex.Series;
using Hearthflex.Simulation;
using Hearthflex.Simulation.Stock;
using Hearthflex.Storage;
using Hearthflex.Thermal;
using Hearthflex.Workflows.Thermal;

namespace Hearthflex.Benchmarks;

/// <summary>The paper's number of homes, with 90 days each. The logs of 128 simulated homes take turns.</summary>
internal static class ThermalFitBenchmark
{
    private const int Homes = 4297, DistinctHomes = 128;

    /// <summary>In memory.</summary>
    public static void Speed()
    {
        var simulator = Simulator();
        var climate = new Climate(simulator.Weather, DateTimeZone.Utc);
        var logs = Logs(simulator);
        Row("Fit", IdentificationMethod.Auto);
        Row("Baseline: the paper's method for", IdentificationMethod.Paper);

        void Row(string name, IdentificationMethod method)
        {
            var fitted = 0;
            Measure.Row(
                $"{name} {Homes:N0} thermal models",
                () => fitted = ParallelEnumerable.Range(0, Homes).Select(i => logs[i % logs.Length])
                    .Count(log => ThermalFitter.Fit(new Home(log.Home), log, climate, method).Model is not null),
                seconds => $"{Homes / seconds:F0} homes/s, {fitted:N0} fitted");
        }
    }

    /// <summary>From the store, as the command does it.</summary>
    public static void Growth() =>
        FreshProcess.Growth(homes => $"Fit {homes:N0} thermal models from the store", 200, Fit, Prepare);

    private static Simulator Simulator()
    {
        var start = Instant.FromUtc(2025, 6, 1, 0, 0);
        return new Simulator(
            new Fleet(Seed: 1, DistinctHomes) { Mix = FleetMix.Only(HomeKind.AirConditioner) with { ThermostatShare = 1 } },
            new WeatherMaker(Seed: 1) { MeanTemperatureC = 28 },
            new Interval(start, start + Duration.FromDays(90)));
    }

    private static ThermostatLog[] Logs(Simulator simulator) =>
    [
        .. simulator.Run(new Recording { Step = Telemetry.StepLength }).Select(home => new ThermostatLog(
            home.Home.Id, home.Thermostat!.IndoorC, Enumerable.Repeat(ThermostatMode.Cool, home.Thermostat.IndoorC.Count)
                .ToArray())
        {
            SetpointC = home.Thermostat.SetpointC,
            HvacKw = home.Thermostat.HvacKw,
        }),
    ];

    private static void Prepare(int homes, string folder)
    {
        using var store = Store.OpenOrCreate(Path.Combine(folder, "store.db"));
        var simulator = Simulator();
        store.Transaction(() =>
        {
            Simulated.SaveWeather(store, simulator.Weather);
            foreach (var (first, log) in Logs(simulator).Index())
            {
                var indoor = Simulated.Readings(log.IndoorC);
                var channels = Array.ConvertAll(Enum.GetValues<ThermostatChannel>(), channel => channel switch
                {
                    ThermostatChannel.IndoorC => indoor,
                    ThermostatChannel.SetpointC => Simulated.Readings(log.SetpointC!),
                    ThermostatChannel.Mode => Array.ConvertAll(indoor, reading => reading with { Kw = (float)LoggedMode.Cool }),
                    ThermostatChannel.HvacKw => Simulated.Readings(log.HvacKw!),
                    _ => [],
                });
                for (var home = first; home < homes; home += DistinctHomes)
                {
                    store.Thermostats.Save(Fleet.IdOf(home), channels);
                }
            }
        });
    }

    private static Action Fit(int homes, string folder) => () =>
    {
        using var store = Store.Open(Path.Combine(folder, "store.db"));
        if (FitThermal.Run(store, IdentificationMethod.Auto).Count(fit => fit.Model is not null) < homes / 2)
        {
            throw new InvalidOperationException("Too few homes were fitted for the time to mean anything.");
        }
    };
}
