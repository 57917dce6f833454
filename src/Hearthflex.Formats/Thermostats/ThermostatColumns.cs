using Hearthflex.Formats.Tables;
using Hearthflex.Series;

namespace Hearthflex.Formats.Thermostats;

/// <summary>Finds the values of a plain thermostat table or of ecobee's export, and reads them a row at a time.</summary>
internal sealed class ThermostatColumns
{
    private readonly Table _table;
    private readonly Degrees _indoor, _outdoor, _setpoint, _heatSetpoint, _coolSetpoint;
    private readonly int _mode, _kw, _runtime, _heating, _cooling, _backup;

    public ThermostatColumns(Table table)
    {
        _table = table;
        _indoor = Temperature("indoor", "Current Temp");
        if (_indoor.Column < 0)
        {
            throw table.Error("there is no column indoor_c or indoor_f. Name the room's temperature so, with its unit.");
        }

        _outdoor = Temperature("outdoor", "Outdoor Temp");
        _setpoint = Temperature("setpoint");
        _heatSetpoint = Temperature("heat_setpoint", "Heat Set Temp");
        _coolSetpoint = Temperature("cool_setpoint", "Cool Set Temp");
        _mode = table.Find("mode", "System Setting", "System Mode");
        _kw = table.Find("hvac_kw", "kw");
        _runtime = table.Find("runtime_s", "runtime_sec", "runtime_seconds", "runtime_min", "runtime_minutes");
        _heating = table.Find("heat_runtime_s", "Heat Stage 1 (sec)");
        _cooling = table.Find("cool_runtime_s", "Cool Stage 1 (sec)");
        _backup = table.Find("Aux Heat 1 (sec)", "Aux Heat (sec)");
        SecondsPerUnit = _runtime >= 0 && Table.Key(table.Header[_runtime]).Contains("min", StringComparison.Ordinal) ? 60 : 1;
        var hasRuntime = Math.Max(Math.Max(_runtime, _backup), Math.Max(_heating, _cooling)) >= 0;
        if (_kw < 0 && !hasRuntime)
        {
            throw table.Error(
                "no column says when the appliance ran. Add hvac_kw, or runtime_s for the seconds of each interval.");
        }

        if (_mode < 0 && _heating < 0 && _cooling < 0)
        {
            throw table.Error("there is no column 'mode'. Add one that says heat, cool, idle or off.");
        }

        Channels = [.. Enum.GetValues<ThermostatChannel>().Where(channel => channel switch
        {
            ThermostatChannel.SetpointC => _setpoint.Column >= 0 || _heatSetpoint.Column >= 0 || _coolSetpoint.Column >= 0,
            ThermostatChannel.HvacKw => _kw >= 0,
            ThermostatChannel.Running => hasRuntime,
            ThermostatChannel.OutdoorC => _outdoor.Column >= 0,
            _ => true,
        })];
    }

    /// <summary>Those that the table has.</summary>
    public ThermostatChannel[] Channels { get; }

    private int SecondsPerUnit { get; }

    /// <summary>Fills in the current row by channel, with NaN for what is missing and the run time still in seconds.</summary>
    /// <param name="lastActive">Whether the home last heated or cooled, which picks the setpoint in automatic changeover.</param>
    public void Read(Span<double> values, ref LoggedMode lastActive)
    {
        double heating = Seconds(_heating), cooling = Seconds(_cooling), backup = Seconds(_backup);
        var indoor = Celsius(_indoor, -10, 50);
        var mode = backup > 0 ? LoggedMode.Backup : heating > 0 && !(cooling > heating) ? LoggedMode.Heat
            : cooling > 0 ? LoggedMode.Cool
            : StatedMode() ?? (heating == 0 || cooling == 0 ? LoggedMode.Idle : null);
        lastActive = mode switch
        {
            LoggedMode.Cool => LoggedMode.Cool,
            LoggedMode.Heat or LoggedMode.Backup => LoggedMode.Heat,
            _ => lastActive,
        };

        values[(int)ThermostatChannel.IndoorC] = indoor;
        values[(int)ThermostatChannel.OutdoorC] = Celsius(_outdoor, -70, 57);
        values[(int)ThermostatChannel.Mode] = (int?)mode ?? double.NaN;
        values[(int)ThermostatChannel.SetpointC] = _setpoint.Column >= 0 ? Celsius(_setpoint, 0, 50)
            : mode is null or LoggedMode.Off ? double.NaN
            : lastActive == LoggedMode.Heat ? Celsius(_heatSetpoint, 0, 50)
            : lastActive == LoggedMode.Cool ? Celsius(_coolSetpoint, 0, 50) : double.NaN;
        values[(int)ThermostatChannel.HvacKw] = _table.Number(
            _kw, -0.1, 100, "Give kW, and leave a missing value empty.") is { } kw
            ? Math.Max(0, kw) : double.NaN;
        values[(int)ThermostatChannel.Running] = _runtime >= 0 ? SecondsPerUnit * Seconds(_runtime)
            : double.MaxNumber(double.MaxNumber(heating, cooling), backup);
    }

    private LoggedMode? StatedMode() => _table[_mode] switch
    {
        "" => null,
        "cool" => LoggedMode.Cool,
        "heat" => LoggedMode.Heat,
        var text => Table.Key(text.ToString()) switch
        {
            "na" or "nan" or "null" => null,
            "off" => LoggedMode.Off,
            "heat" or "heating" or "auxheatonly" => LoggedMode.Heat,
            "cool" or "cooling" => LoggedMode.Cool,
            "backup" or "aux" or "emergency" => LoggedMode.Backup,
            "idle" or "fan" => LoggedMode.Idle,

            // Where run times tell heating from cooling, ecobee's many states add nothing.
            _ when _heating >= 0 || _cooling >= 0 => LoggedMode.Idle,
            _ => throw _table.Error(_mode, "is not known. Write heat, cool, backup, idle or off."),
        },
    };

    private double Seconds(int column) => _table.Number(column, 0, 3600, "Give the time run within the interval.") ?? double.NaN;

    private Degrees Temperature(params string[] names) =>
        _table.Find([.. names.Select(name => name + "_c")]) is >= 0 and var celsius
        ? new Degrees(celsius, false)
        : new Degrees(_table.Find([.. names.Select(name => name + "_f")]), true);

    private double Celsius(Degrees degrees, double least, double most)
    {
        var (column, isFahrenheit) = degrees;
        var celsius = _table[column] is "off" ? null
            : isFahrenheit
                ? (_table.Number(column, Math.Round(least * 1.8 + 32), Math.Round(most * 1.8 + 32),
                    "If it is in °C, end the column's name in _c. Leave a missing value empty.") - 32) / 1.8
                : _table.Number(column, least, most, "If it is in °F, end the column's name in _f. Leave a missing value empty.");
        return Math.Round(celsius ?? double.NaN, 4);
    }

    private readonly record struct Degrees(int Column, bool IsFahrenheit);
}
