using System.Text;
using Hearthflex.Formats;

namespace Hearthflex.Workflows.Importing;

/// <summary>What a file probably holds, by the words of its first line and else by its name. A person is to check it.</summary>
internal static class KindGuess
{
    // In order: a thermostat's log has temperatures and power too, and a meter file may have a temperature or a price.
    private static readonly (DataKind Kind, string[] Words)[] Columns =
    [
        (DataKind.Events, ["event"]),
        (DataKind.Thermostat, ["indoor", "setpoint", "thermostat"]),
        (DataKind.Prices, ["eur_mwh", "eur/mwh", "day_ahead", "day-ahead", "imbalance"]),
        (DataKind.Homes, ["rated_kw", "flexibility", "appliance", "quiet_hours", "opted_out", "device_address"]),
        (DataKind.Meter, ["kw"]),
        (DataKind.Weather, ["temp", "solar_w"]),
        (DataKind.Prices, ["price"]),
        (DataKind.Holidays, ["holiday"]),
    ];

    private static readonly (DataKind Kind, string[] Words)[] Names =
    [
        (DataKind.Meter, ["meter", "reading"]),
        (DataKind.Weather, ["weather", "meteo", ".epw", "produkt_"]),
        (DataKind.Thermostat, ["thermostat"]),
        (DataKind.Prices, ["price"]),
        (DataKind.Events, ["event"]),
        (DataKind.Holidays, ["holiday"]),
    ];

    public static DataKind Of(string file)
    {
        using var stream = File.OpenRead(file);
        var head = new byte[1024];
        var line = Encoding.UTF8.GetString(head, 0, stream.Read(head)).Split('\n', '\r')[0];
        var columns = line.Split(',', ';', '\t').Select(column => column.Trim('"', ' ', '\uFEFF'));
        if (columns.All(HomesFile.Header.Contains))
        {
            return DataKind.Homes;
        }

        // A compressed file's bytes would match by chance.
        return (line.Contains('\0') ? null : Match(Columns, line)) ?? Match(Names, Path.GetFileName(file)) ?? DataKind.Meter;
    }

    private static DataKind? Match((DataKind Kind, string[] Words)[] signs, string text) => signs
        .Where(sign => sign.Words.Any(word => text.Contains(word, StringComparison.OrdinalIgnoreCase)))
        .Select(sign => (DataKind?)sign.Kind).FirstOrDefault();
}
