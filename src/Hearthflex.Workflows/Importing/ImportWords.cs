namespace Hearthflex.Workflows.Importing;

internal static class ImportWords
{
    /// <summary>What the files held, as a phrase.</summary>
    public static string Amount(DataKind kind, ImportResult result) => kind switch
    {
        DataKind.Meter =>
            $"{Count(result.Readings, "reading")} of {Count(result.Homes, "home")}, {result.TotalKwh:N1} kWh in all",
        DataKind.Weather => $"{Count(result.Readings, "sample")} of {Count(result.Stations, "weather station")}",
        DataKind.Thermostat => $"{Count(result.Readings, "reading")} of {Count(result.Homes, "thermostat")}",
        DataKind.Prices => Count(result.Readings, "price"),
        DataKind.Holidays => Count(result.Readings, "date"),
        DataKind.Homes => Count(result.Homes, "home"),
        _ => $"{Count(result.Events, "event")} with {Count(result.Homes, "home")}",
    };

    public static string Stamps(FileLayout file) =>
        file.Stamps == "register" ? "when the register was read" : $"at the {file.Stamps} of each interval";

    private static string Count(long count, string noun) => $"{count:N0} {noun}{(count == 1 ? "" : "s")}";
}
