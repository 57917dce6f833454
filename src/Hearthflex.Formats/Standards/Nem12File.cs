using System.Globalization;
using System.Text.RegularExpressions;
using NodaTime.Text;

namespace Hearthflex.Formats.Standards;

/// <summary>
/// AEMO's NEM12: record 200 opens a channel, 300 holds a day of it, and 400 gives the quality of part of that day.
/// </summary>
internal static partial class Nem12File
{
    private static readonly Offset MarketTime = Offset.FromHours(10);
    private static readonly LocalDatePattern Date = LocalDatePattern.CreateWithInvariantCulture("uuuuMMdd");

    public static bool Is(string head) => Opening().IsMatch(head);

    public static IEnumerable<ChannelValue> Read(string path)
    {
        var values = new List<ChannelValue>();
        var dayStart = 0;
        Channel? channel = null;
        foreach (var (line, text) in WholeText.Lines(path))
        {
            InputException Error(string cause) => new($"{path}, line {line}: {cause}. Fetch the NEM12 file again.");
            var fields = Array.ConvertAll(text.Split(','), field => field.Trim(' ', '"'));
            switch (fields[0])
            {
                case "200":
                    channel = Open(fields, Error);
                    dayStart = values.Count;
                    break;
                case "300" or "400" when channel is null:
                    throw Error("readings come before the record 200 that names their meter");
                case "300" when channel is { KwhPerUnit: not 0 }:
                    dayStart = values.Count;
                    values.AddRange(Day(fields, channel, line, Error));
                    break;
                case "400" when channel is { KwhPerUnit: not 0 }:
                    if (fields.Length < 4 || !int.TryParse(fields[1], out var first) || !int.TryParse(fields[2], out var last)
                        || first < 1 || last < first || last > values.Count - dayStart)
                    {
                        throw Error("the record 400 does not name intervals of the day before it");
                    }

                    for (var i = dayStart + first - 1; i < dayStart + last; i++)
                    {
                        values[i] = Flagged(values[i], fields[3], Error);
                    }

                    break;
                case not ("" or "100" or "300" or "400" or "500" or "900"):
                    throw Error("the line is not a record 100, 200, 300, 400, 500 or 900");
            }
        }

        return values;
    }

    private static Channel Open(string[] fields, Func<string, InputException> error)
    {
        if (fields.Length < 9 || !int.TryParse(fields[8], out var minutes) || minutes < 1 || 60 % minutes != 0)
        {
            throw error("the record 200 has no interval length that divides an hour");
        }

        // E is import and B export; the other letters are reactive energy, check meters and the like.
        var suffix = fields[4].ToUpperInvariant();
        var sign = suffix switch { ['E', ..] => 1, ['B', ..] => -1, _ => 0 };
        return new Channel(fields[1], suffix, minutes * 60, sign == 0 ? 0 : sign * fields[7].ToUpperInvariant() switch
        {
            "WH" => 0.001,
            "KWH" => 1,
            "MWH" => 1000,
            "KW" => minutes / 60.0,
            _ => throw error("the channel's unit is not Wh, kWh, MWh or kW"),
        });
    }

    private static IEnumerable<ChannelValue> Day(string[] fields, Channel channel, int line, Func<string, InputException> error)
    {
        var count = NodaConstants.SecondsPerDay / channel.Seconds;
        if (fields.Length < count + 3
            || Date.Parse(fields[1]) is not { Success: true, Value: { Year: >= 1971 and <= 2200 } date })
        {
            throw error($"the record 300 is not a date, {count} values and a quality flag");
        }

        var midnight = date.AtMidnight().WithOffset(MarketTime).ToInstant().ToUnixTimeSeconds();
        return fields[2..(count + 2)].Select((cell, i) =>
        {
            var amount = cell == "" ? double.NaN
                : double.TryParse(cell, NumberStyles.Float, CultureInfo.InvariantCulture, out var number)
                    && double.IsFinite(number) ? number
                : throw error($"value {i + 1} of the day's {count} is not a number");
            var value = new ChannelValue(
                channel.Meter, channel.Suffix, channel.KwhPerUnit < 0, midnight + i * channel.Seconds, channel.Seconds,
                amount * channel.KwhPerUnit, false, line);
            return Flagged(value, fields[count + 2], error);
        });
    }

    private static ChannelValue Flagged(ChannelValue value, string quality, Func<string, InputException> error) => quality switch
    {
        ['A' or 'V', ..] => value,
        ['E' or 'F' or 'S', ..] => value with { Estimated = true },
        ['N', ..] => value with { Kwh = double.NaN },
        _ => throw error("the quality flag is not A, E, F, N, S or V, or the day has too many values"),
    };

    // Portals often leave the record 100 out.
    [GeneratedRegex("""^"?(100"?,"?NEM12|200"?,[^,\n]*,"?[A-Z]\w*"?,[^\n]*\n\s*"?300"?,)""", RegexOptions.IgnoreCase)]
    private static partial Regex Opening();

    /// <param name="KwhPerUnit">Negative for export, and zero for a channel that is left out.</param>
    private sealed record Channel(string Meter, string Suffix, int Seconds, double KwhPerUnit);
}
