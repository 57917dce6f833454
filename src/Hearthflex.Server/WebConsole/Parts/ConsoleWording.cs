using Hearthflex.Reports;

namespace Hearthflex.Server.WebConsole.Parts;

/// <summary>Words problems with the labels of the console's forms, and in local time.</summary>
internal sealed class ConsoleWording(DateTimeZone zone) : Wording
{
    public static IReadOnlyDictionary<Input, string> Labels { get; } = new Dictionary<Input, string>
    {
        [Input.Zone] = "Time zone",
        [Input.Unit] = "Unit",
        [Input.Stamp] = "Stamps",
        [Input.Cumulative] = "Values: a register",
        [Input.PerInterval] = "Values: per interval",
        [Input.Home] = "Home",
        [Input.HomeId] = "Home",
        [Input.Dates] = "Dates",
        [Input.Decimal] = "Decimal mark",
        [Input.Column] = "Columns to add",
        [Input.ColumnName] = "Columns to add",
        [Input.ExportColumn] = "Columns to subtract",
        [Input.Interval] = "Interval",
        [Input.Area] = "Price area",
        [Input.Year] = "Year",
        [Input.Direction] = "Direction",
        [Input.Duration] = "Length",
        [Input.Group] = "Group",
        [Input.Tariff] = "Tariff",
    };

    protected override string Time(Instant time) => $"{Words.Day(time, zone)} {Words.Clock(time, zone)}";

    protected override string Name(Input input, string? value) => (Labels.GetValueOrDefault(input), value) switch
    {
        (null, _) => base.Name(input, value),
        (var label, null) => $"“{label}”",
        (var label, "dmy") => $"“{label}: day first”",
        (var label, "mdy") => $"“{label}: month first”",
        (var label, _) => $"“{label}: {value}”",
    };

    protected override string Name(Remedy remedy, string? method) => remedy switch
    {
        Remedy.ImportMeter => "a meter file under Import",
        Remedy.ImportWeather => "a weather file under Import",
        Remedy.ImportThermostat => "a thermostat file under Import",
        Remedy.ImportHomes => "a homes file under Import",
        Remedy.Identify when method is null => "“Identify homes” under Import",

        // The console has no button for it: each import of logs is followed by a fit.
        Remedy.FitThermal when method is null => "a new import",
        Remedy.ListEvents => "the Events page",
        Remedy.ListHomes => "the Homes page",
        _ => base.Name(remedy, method),
    };
}
