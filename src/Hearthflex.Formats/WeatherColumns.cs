using System.Globalization;
using System.Text.RegularExpressions;
using Hearthflex.Formats.Tables;

namespace Hearthflex.Formats;

/// <summary>Finds a weather table's temperature and sun, and reads them.</summary>
internal sealed partial class WeatherColumns
{
    private readonly Table _table;
    private readonly int _temperature, _solar;
    private readonly char _unit;

    public WeatherColumns(Table table)
    {
        _table = table;
        _temperature = table.Find("temperature_c", "temperature_f") is >= 0 and var plain
            ? plain : Only(TemperatureName(), "temperature_c");
        _temperature = _temperature >= 0 ? _temperature : table.Require("temperature_c");
        _solar = table.Find("solar_w_m2", "shortwave_radiation_instant_w_m2") is >= 0 and var solar
            ? solar : Only(SolarName(), "solar_w_m2");
        var name = table.Header[_temperature];
        _unit = TemperatureName().Match(Table.Key(name)).Groups["unit"].Value is [var unit, ..] ? unit
            : Table.Key(name) is var key && (key.Contains("température", StringComparison.Ordinal) || NotEnglish().IsMatch(key))
            ? 'c'
            : throw table.Error($"the column '{name}' may be in °C or °F. Name it temperature_c or temperature_f.");
    }

    /// <summary>As in Open-Meteo's CSV.</summary>
    public bool SunIsOfStepBefore => _solar >= 0 && Table.Key(_table.Header[_solar]) == "shortwaveradiationwm2";

    /// <summary>Open-Meteo states above its header the one offset that all its times have.</summary>
    public static Offset? StatedOffset(Table table)
    {
        var column = table.Notes.Count > 1 ? Array.FindIndex(table.Notes[0], name => Table.Key(name) == "utcoffsetseconds") : -1;
        return column < 0 ? null
            : table.Notes.Skip(1).Where(row => row.Length == table.Notes[0].Length).Select(row => row[column]).Distinct()
                .ToList() is [var text]
                && int.TryParse(text, CultureInfo.InvariantCulture, out var seconds) && seconds is > -64800 and < 64800
                ? Offset.FromSeconds(seconds)
                : throw table.Error("utc_offset_seconds is not one offset for all places. Fetch the file with timezone=GMT.");
    }

    public double? Celsius() => _table.Number(_temperature) switch
    {
        -9999 or -999.9 or -999 or -99.9 or -99 or 999 or 999.9 or 9999 or 9999.9 => null,
        99.9 when _unit == 'c' => null,
        _ when _unit == 'f' => (_table.Number(_temperature, -100, 135) - 32) / 1.8,
        _ when _unit == 'k' => _table.Number(_temperature, 203, 330) - 273.15,
        _ => _table.Number(_temperature, -70, 57, "If it is in °F, name the column temperature_f. Leave a missing value empty."),
    };

    /// <summary>Sensors read a little below zero at night.</summary>
    public double? Sun() => _table.Number(_solar) is -9999 or -999.9 or -999 or -99.9 or -99 or 9999 or 9999.9 ? null
        : _table.Number(_solar, -50, 1600, "Give W/m², and leave a missing value empty.") is { } sun ? Math.Max(0, sun) : null;

    private int Only(Regex name, string plain) =>
        Enumerable.Range(0, _table.Header.Count).Where(column => name.IsMatch(Table.Key(_table.Header[column]))).ToList() switch
        {
            [] => -1,
            [var only] => only,
            var several => throw _table.Error(
                $"'{_table.Header[several[0]]}' and '{_table.Header[several[1]]}' could both be meant. "
                + $"Name the one to use {plain}."),
        };

    [GeneratedRegex("^(air|outdoor|outside|ambient|drybulb|luft|au(ss|ß)en|buiten|lucht|ude|ute)?"
        + "(temp[eé]rat(ure|ur|uur)|temp|t(?=2m)|(?<=outdoor|drybulb))(2m|air|extérieure|exterieure|delair)?"
        + "(in|en|i)?(deg(rees)?|grad|º)?(?<unit>c(elsius)?|f(ahrenheit)?|k(elvin)?)?$")]
    private static partial Regex TemperatureName();

    [GeneratedRegex("temperatuu?r(?!e)|exterieure|^(luft|aussen|außen|buiten|ude|ute)")]
    private static partial Regex NotEnglish();

    [GeneratedRegex(
        "^(ghi(wm2)?|(solar|solar(ir)?radia(tion|nce)|shortwaveradiation|global(horizontal)?(ir)?radia(tion|nce)|irradiance"
        + "|globalstrahlung|rayonnement(global|solaire)?|(globale|zonne)?straling|(global|sol)?(in|ind|inn)?stråln?ing)"
        + "(in|en|i)?wm2)$")]
    private static partial Regex SolarName();
}
