using Hearthflex.Homes;
using Hearthflex.Identification;
using Hearthflex.Series;
using Hearthflex.Simulation;
using Hearthflex.Simulation.Stock;
using Hearthflex.Thermal;

namespace Hearthflex.Benchmarks;

/// <summary>The paper's 4,297 homes with 90 days each, in memory. The logs of 128 simulated homes take turns.</summary>
internal static class ThermalFitBenchmark
{
    public static void Speed()
    {
        var start = Instant.FromUtc(2025, 6, 1, 0, 0);
        var simulator = new Simulator(
            new Fleet(Seed: 1, 128) { Mix = FleetMix.Only(HomeKind.AirConditioner) with { ThermostatShare = 1 } },
            new WeatherMaker(Seed: 1) { MeanTemperatureC = 28 }, new Interval(start, start + Duration.FromDays(90)));
        var climate = new Climate(simulator.Weather, DateTimeZone.Utc);
        ThermostatLog[] logs = [.. simulator.Run(new Recording { Step = Room.StepLength }).Select(home => new ThermostatLog(
            home.Home.Id, home.Thermostat!.IndoorC, Enumerable.Repeat(ThermostatMode.Cool, home.Thermostat.IndoorC.Count).ToArray())
        {
            SetpointC = home.Thermostat.SetpointC,
            HvacKw = home.Thermostat.HvacKw,
        })];
        foreach (var method in new[] { IdentificationMethod.Auto, IdentificationMethod.Paper })
        {
            var fitted = 0;
            Measure.Row(
                $"Fit 4,297 thermal models, {method}",
                () => fitted = ParallelEnumerable.Range(0, 4297).Select(i => logs[i % logs.Length])
                    .Count(log => ThermalFitter.Fit(new Home(log.Home), log, climate, method).Model is not null),
                seconds => $"{4297 / seconds:F0} homes/s, {fitted:N0} fitted");
        }
    }
}
