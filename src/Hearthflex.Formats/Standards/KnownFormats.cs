using System.Text;
using Hearthflex.Formats.Meter;
using Hearthflex.Formats.Tables;
using Hearthflex.Series;

namespace Hearthflex.Formats.Standards;

/// <summary>
/// Tells the formats that are not ordinary tables from their first lines. Each method gives null for an ordinary table.
/// </summary>
internal static class KnownFormats
{
    public static MeterSource? ReadMeter(string path, ImportOptions options, RowSpool spool, int file)
    {
        var head = Head(path);
        var warnings = new List<Problem>();
        var values = head is ['<', ..] ? GreenButtonFile.Read(path, warnings.Add)
            : Nem12File.Is(head) ? Nem12File.Read(path)
            : null;
        return values is null ? null : MeterChannels.ReadInto(spool, file, path, values, options) with { Warnings = warnings };
    }

    public static IEnumerable<(string Station, WeatherSample Sample)>? ReadWeather(
        string path, ImportOptions options, Action<Problem> warn) =>
        Head(path) switch
        {
            var head when EpwFile.Is(head) => EpwFile.Read(path, options, warn),
            var head when DwdFile.Is(head) => DwdFile.Read(path, options),
            var head when OpenMeteo.Is(head) => OpenMeteo.Read(path, options, warn),
            _ => null,
        };

    public static List<MarketPrice>? ReadPrices(string path, ImportOptions options) => Head(path) switch
    {
        ['<', ..] => EntsoeXmlFile.Read(path, options),
        var head when EntsoeCsvFile.Is(head) => EntsoeCsvFile.Read(path, options),
        var head when EliaFile.Is(head) => EliaFile.Read(path),
        _ => null,
    };

    private static string Head(string path)
    {
        try
        {
            using var file = new TextFile(path);
            Span<char> head = stackalloc char[512];
            return head[..file.Reader.ReadBlock(head)].TrimStart().ToString();
        }
        catch (Exception error) when (error is InputException or DecoderFallbackException or InvalidDataException)
        {
            // The table reader reads it, or explains why not.
            return "";
        }
    }
}
