using Hearthflex.Formats.Tables;
using Hearthflex.Homes;
using Hearthflex.Series;
using Hearthflex.Simulation;
using Hearthflex.Storage;
using Hearthflex.Workflows.Importing;

namespace Hearthflex.Workflows.Simulating;

internal sealed record PortfolioFiles(
    string Meter, string Weather, string Homes, string Truth, string Description, string? Thermostat);

/// <param name="MeanTemperatureC">Over the days of the readings.</param>
internal sealed record SimulatedPortfolio(PortfolioFiles Files, long Readings, Instant WeatherUntil, double MeanTemperatureC);

/// <summary>Writes a simulated portfolio into a folder.</summary>
internal static class SimulatePortfolio
{
    /// <summary>How far the weather reaches past the last reading, so that events can be planned there.</summary>
    public const int DaysAhead = 14;

    /// <param name="importInto">A store that is to take the files and remember the simulation.</param>
    public static SimulatedPortfolio Run(
        Scenario scenario, string folder, Store? importInto = null, Action<double>? progress = null,
        CancellationToken cancellation = default)
    {
        scenario.Check();
        if (importInto?.Readings.Span() is not null && Scenario.Of(importInto)?.ToJson() != scenario.ToJson())
        {
            throw new InputException(
                $"The store has other readings, which simulated ones must not mix with. Give another {Input.Store}.");
        }

        var files = Prepare(
            folder, scenario.Mix.ThermostatShare > 0 && scenario.Fleet.Homes.Any(home => home.ThermostatStepK is not null));
        var simulator = scenario.Simulator(scenario.Midnight(scenario.Days + DaysAhead));
        var truth = new List<object?[]>();
        var share = importInto is null ? 1 : 0.6;
        var readings = SimulatedFiles.Meter(files.Meter, simulator.Run(scenario.Recording), OnHome, cancellation);

        // From here on there is no stopping, or the folder would hold parts of two simulations.
        File.WriteAllText(files.Description, scenario.ToJson() + "\n");
        if (files.Thermostat is not null)
        {
            // Running again is quicker than writing the rows, and keeps the logs out of memory.
            SimulatedFiles.Thermostats(files.Thermostat, simulator.Run(scenario.Recording), CancellationToken.None);
        }

        SimulatedFiles.Weather(files.Weather, scenario, simulator.Weather, CancellationToken.None);
        SimulatedFiles.Homes(files.Homes, scenario, CancellationToken.None);
        TableWriter.Write(files.Truth, SimulatedFiles.TruthHeader, truth, CancellationToken.None);
        importInto?.Transaction(() =>
        {
            var options = new ImportOptions { Zone = scenario.Site.Zone };
            Import.Run(importInto, DataKind.Meter, [files.Meter], options, done => progress?.Invoke(share + (1 - share) * done),
                cancellation);
            Import.Run(importInto, DataKind.Homes, [files.Homes], options, null, cancellation);
            if (scenario.Weather is not { } kept || !importInto.Weather.Stations().Contains(kept.Station))
            {
                Import.Run(importInto, DataKind.Weather, [files.Weather], options, null, cancellation);
            }

            if (files.Thermostat is not null)
            {
                Import.Run(importInto, DataKind.Thermostat, [files.Thermostat], options, null, cancellation);
            }

            scenario.Keep(importInto);
        });

        var celsius = simulator.Weather.TemperatureC;
        return new SimulatedPortfolio(
            files, readings, celsius.End, celsius.Slice(scenario.History).Values.ToArray().Where(float.IsFinite).Average());

        void OnHome(HomeHistory home)
        {
            truth.Add(SimulatedFiles.TruthRow(home, scenario));
            progress?.Invoke(share * truth.Count / scenario.Homes);
        }
    }

    /// <summary>
    /// The scenario on a station's weather. By default it starts with that weather, and leaves two days of it for events.
    /// </summary>
    public static Scenario OnStoredWeather(Store store, Scenario scenario, string? station, DateOnly? from, int? days)
    {
        var stations = store.Weather.Stations();
        station ??= stations.Count == 1 ? stations.First() : Stations.Default;
        var weather = store.Weather.Read(station).BestKnown() ?? throw new InputException(stations.Count == 0
            ? (Problem)$"The store has no weather. Add some with {Remedy.ImportWeather}, or leave out {Input.StoredWeather}."
            : $"The station '{station}' has no temperatures. Give {Input.Station} one of: {Import.Some([.. stations.Order()])}.");
        var span = weather.TemperatureC.Span;
        var step = weather.TemperatureC.Step;
        var firstWholeDay = (span.Start - Duration.Epsilon).InZone(scenario.Site.Zone).Date.PlusDays(1).ToDateOnly();
        scenario = scenario with { From = from ?? firstWholeDay };
        scenario.Check();
        var start = scenario.Midnight(0);
        scenario = scenario with { Days = days ?? Math.Clamp((int)(span.End - start).TotalDays - 2, 1, scenario.Days) };
        scenario.Check();
        if (start < span.Start || scenario.History.End > span.End)
        {
            throw new InputException(
                $"The stored weather ({span}) does not cover the readings ({scenario.History}). "
                + $"Change {Input.From} or {Input.Days}.");
        }

        var count = (int)((Instant.Min(span.End, scenario.Midnight(Scenario.MostDays)) - start) / step);
        float[] Kept(TimeSeries series) =>
            [.. Enumerable.Range(0, count).Select(i => (float)series.Interpolate(start + step * i))];
        return scenario with
        {
            Weather = new KeptWeather(
                station, (int)step.TotalSeconds, Kept(weather.TemperatureC), weather.SolarWM2 is { } sun ? Kept(sun) : null),
        };
    }

    private static PortfolioFiles Prepare(string folder, bool hasThermostats)
    {
        string In(string name) => Path.Combine(folder, name);
        var files = new PortfolioFiles(
            In("meter.csv.gz"), In("weather.csv"), In("homes.csv"), In("truth.csv"), In(Scenario.FileName),
            hasThermostats ? In("thermostat.csv.gz") : null);
        if (!File.Exists(files.Description)
            && Array.Find([files.Meter, files.Weather, files.Homes, files.Truth, files.Thermostat], Path.Exists) is { } taken)
        {
            throw new InputException(
                $"'{taken}' is not from a simulation and would be replaced. Give {Input.Out} another folder.");
        }

        try
        {
            Directory.CreateDirectory(folder);
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException or ArgumentException)
        {
            throw new InputException(
                $"The folder '{folder}' cannot be made. Give {Input.Out} a folder that you may write to.", error);
        }

        return files;
    }
}
