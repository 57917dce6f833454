using System.Text.Json.Serialization;
using Hearthflex.Formats.Tables;
using Hearthflex.Server.Api;
using Hearthflex.Server.Views;
using Hearthflex.Workflows.Importing;

namespace Hearthflex.Server.WebConsole.Importing;

/// <summary>The import form's fields as they were typed. Null leaves a choice to the file.</summary>
internal sealed record ImportChoices(
    DataKind Kind, string? Zone, string? Unit, string? Stamp, string? Values, string? Home, string? Dates, string? Decimal,
    string? Columns, string? Exports, string? Interval, string? Area, string? Year, string? Direction)
{
    /// <summary>By the fields' names.</summary>
    [JsonIgnore]
    public Dictionary<string, string?> Fields => new()
    {
        ["kind"] = TableWriter.Name(Kind),
        ["zone"] = Zone,
        ["unit"] = Unit,
        ["stamp"] = Stamp,
        ["values"] = Values,
        ["home"] = Home,
        ["dates"] = Dates,
        ["decimal"] = Decimal,
        ["columns"] = Columns,
        ["exports"] = Exports,
        ["interval"] = Interval,
        ["area"] = Area,
        ["year"] = Year,
        ["direction"] = Direction,
    };

    public static ImportChoices Read(Func<string, string?> field, Upload upload) => new(
        Wire.Choice<DataKind>(field("kind"), "The kind of file") ?? KindGuess.Of(upload.Path), field("zone"), field("unit"),
        field("stamp"), field("values"), field("home"), field("dates"), field("decimal"), field("columns"), field("exports"),
        field("interval"), field("area"), field("year"), field("direction"));

    public ImportOptions Options()
    {
        bool? isRegister = Values switch
        {
            null => null,
            "register" => true,
            "interval" => false,
            _ => throw new InputException("Values is not known. Give register or interval."),
        };
        return new ImportQuery(Zone, Unit, Stamp, isRegister, Home, Area).Parse() with
        {
            Dates = Wire.Choice<DateOrder>(Dates, "Dates"),
            Decimal = Wire.Choice<DecimalMark>(Decimal, "Decimal mark"),
            Columns = List(Columns),
            ExportColumns = List(Exports),
            Interval = Whole(Interval, "Interval", 1, 60) is { } minutes ? Duration.FromMinutes(minutes) : null,
            Year = Whole(Year, "Year", 1970, 2200),
            Directions = [.. List(Direction).Select(DirectionRule.Parse)],
        };
    }

    private static string[] List(string? text) =>
        text?.Split(';', StringSplitOptions.TrimEntries | StringSplitOptions.RemoveEmptyEntries) ?? [];

    private static int? Whole(string? text, string label, int least, int most) =>
        text is null ? null
        : int.TryParse(text, out var number) && number >= least && number <= most ? number
        : throw new InputException($"{label} is out of range. Give a whole number from {least} to {most}.");
}
