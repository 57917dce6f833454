using Hearthflex.Formats.Meter;
using Hearthflex.Formats.Tables;
using Hearthflex.Homes;
using Hearthflex.Series;
using Hearthflex.Simulation;

namespace Hearthflex.Workflows.Simulating;

/// <summary>Writes a simulation as the files that <c>import</c> reads, and its truth.</summary>
internal static class SimulatedFiles
{
    /// <summary>Whole watt-hours, as a meter counts them. Only a few homes are in memory at a time.</summary>
    public static long Meter(
        string file, IEnumerable<HomeHistory> homes, Action<HomeHistory> onHome, CancellationToken cancellation)
    {
        return TableWriter.Write(file, MeterWriter.Header(withFlags: false), homes.SelectMany(Rows), cancellation);

        IEnumerable<object?[]> Rows(HomeHistory home)
        {
            onHome(home);
            var id = home.Meter.Home;
            var kw = home.Meter.Kw;
            return Enumerable.Range(0, kw.Count).Where(i => float.IsFinite(kw[i]))
                .Select(i => new object?[] { id, kw.TimeAt(i), (decimal)Math.Round(kw[i] * kw.Step.TotalHours, 3) });
        }
    }

    /// <summary>The logs of the homes that have a connected thermostat.</summary>
    public static void Thermostats(string file, IEnumerable<HomeHistory> homes, CancellationToken cancellation)
    {
        static decimal Round(float value) => (decimal)Math.Round(value, 3);
        var rows = homes.SelectMany(
            home => home.Thermostat is not { } log ? [] : Enumerable.Range(0, log.HvacKw.Count).Select(i => new object?[]
        {
            home.Home.Id, log.HvacKw.TimeAt(i), log.IsCooling[i] > 0 ? "cool" : "heat",
            Round(log.SetpointC[i]), Round(log.IndoorC[i]), Round(log.HvacKw[i]),
        }));
        TableWriter.Write(file, ["home", "time", "mode", "setpoint_c", "indoor_c", "hvac_kw"], rows, cancellation);
    }

    public static void Weather(string file, Scenario scenario, Weather weather, CancellationToken cancellation)
    {
        var celsius = weather.TemperatureC;
        var station = scenario.Weather?.Station ?? Stations.Default;
        var rows = Enumerable.Range(0, celsius.Count)
            .Select(i => new object?[] { station, celsius.TimeAt(i), celsius[i], weather.SolarWM2?[i] });
        TableWriter.Write(file, ["station", "time", "temperature_c", "solar_w_m2"], rows, cancellation);
    }

    /// <summary>Only what an aggregator would know: where the homes are.</summary>
    public static void Homes(string file, Scenario scenario, CancellationToken cancellation)
    {
        var rows = Enumerable.Range(0, scenario.Homes).Select(i =>
            new object?[] { Simulation.Stock.Fleet.IdOf(i), scenario.Weather?.Station, scenario.Latitude, scenario.Longitude });
        TableWriter.Write(file, ["home", "station", "latitude", "longitude"], rows, cancellation);
    }

    public static string[] TruthHeader =>
        ["home", "kind", "running_kw", "heat_kw", "cool_kw", "dead_band_k", "deaf", "lock_hours"];

    public static object?[] TruthRow(HomeHistory history, Scenario scenario)
    {
        var home = history.Home;
        var plant = history.Home.Plant;
        return
        [
            home.Id, home.Kind, Math.Round(history.RunningKw, 3), Math.Round(plant.HeatKw, 3), Math.Round(plant.CoolKw, 3),
            Math.Round(2 * plant.BandK, 3), scenario.Delivery.NeverResponds(scenario.Seed, home.Index),
            LockPeriod.Format(home.Household.Locks),
        ];
    }
}
