using Hearthflex.Series;
using Hearthflex.Simulation;
using Hearthflex.Thermal;

namespace Hearthflex.Validation;

/// <summary>The data sets' plain thermostat and weather files, which have no gaps in time.</summary>
internal static class ThermalData
{
    public static Climate Climate(string file, string zone)
    {
        var rows = Trial.Rows(file).ToList();
        TimeSeries Column(int column) => Series(rows, 0, row => Trial.Number(row[column]));
        return new Climate(new Weather(Column(1), rows[0].Length > 2 ? Column(2) : null), DateTimeZoneProviders.Tzdb[zone]);
    }

    public static List<ThermostatLog> GridLab(string data) =>
        [.. Trial.Rows(Path.Combine(data, "gridlabd-cooling", "thermostat.csv.gz"))
        .GroupBy(row => row[0], (_, rows) => rows.ToList())
        .Select(rows => new ThermostatLog(rows[0][0], Series(rows, 1, row => Celsius(row[4])), Modes(rows, 2))
        {
            SetpointC = Series(rows, 1, row => Celsius(row[3])),
            HvacKw = Series(rows, 1, row => Trial.Number(row[5])),
        })];

    public static ThermostatLog Indiana(string data)
    {
        var rows = Trial.Rows(Path.Combine(data, "indiana-single-speed", "thermostat.csv.gz")).ToList();
        return new ThermostatLog(rows[0][0], Series(rows, 1, row => Trial.Number(row[2])), Modes(rows, 4))
        {
            OutdoorC = Series(rows, 1, row => Trial.Number(row[3])),
            HvacKw = Series(rows, 1, row => Trial.Number(row[5])),
        };
    }

    public static ThermostatLog Log(HomeHistory history)
    {
        var (isCooling, setpointC, indoorC, hvacKw) = history.Thermostat!;
        var modes =
            Array.ConvertAll(isCooling.Values.ToArray(), cools => cools > 0.5 ? ThermostatMode.Cool : ThermostatMode.Heat);
        return new ThermostatLog(history.Home.Id, indoorC, modes) { SetpointC = setpointC, HvacKw = hvacKw };
    }

    private static double Celsius(string fahrenheit) => (Trial.Number(fahrenheit) - 32) / 1.8;

    private static ThermostatMode[] Modes(List<string[]> rows, int column) => [.. rows.Select(row =>
        row[column] switch { "cool" => ThermostatMode.Cool, "heat" or "backup" => ThermostatMode.Heat, _ => ThermostatMode.Unknown })];

    private static TimeSeries Series(List<string[]> rows, int timeColumn, Func<string[], double> value)
    {
        var start = Trial.Time(rows[0][timeColumn]);
        var series =
            new TimeSeries(start, Trial.Time(rows[1][timeColumn]) - start, rows.Select(row => (float)value(row)).ToArray());
        return series.TimeAt(series.Count - 1) == Trial.Time(rows[^1][timeColumn])
            ? series : throw new InvalidDataException("Rows are missing.");
    }
}
