using Hearthflex.Formats.Tables;
using Hearthflex.Server.Views;
using Microsoft.AspNetCore.Mvc;

namespace Hearthflex.Server.Api;

/// <summary>How to read a file, where it does not say so itself.</summary>
internal sealed record ImportQuery(
    string? Zone, string? Unit, string? Stamp, bool? Cumulative, string? Home, string? Area, string? Dates = null,
    string? Decimal = null, [FromQuery] string[]? Column = null, [FromQuery] string[]? ExportColumn = null,
    int? IntervalMinutes = null, int? Year = null)
{
    public ImportOptions Parse() => new()
    {
        Zone = Zone is null ? null : DateTimeZoneProviders.Tzdb.GetZoneOrNull(Zone)
            ?? throw new InputException($"The zone '{Zone}' is not known. Give one such as Europe/Zurich or America/New_York."),
        Unit = Wire.Choice<MeterUnit>(Unit, "unit"),
        StampsAtEnd = Stamp is null ? null
            : Stamp is "start" or "end" ? Stamp == "end"
            : throw new InputException("stamp is not known. Give start or end."),
        Cumulative = Cumulative,
        Home = Home,
        Area = Area,
        Dates = Wire.Choice<DateOrder>(Dates, "dates"),
        Decimal = Wire.Choice<DecimalMark>(Decimal, "decimal"),
        Columns = Column ?? [],
        ExportColumns = ExportColumn ?? [],
        Interval = IntervalMinutes is { } minutes ? Duration.FromMinutes(minutes) : null,
        Year = Year is null or (>= 1970 and <= 2200) ? Year
            : throw new InputException($"{Input.Year} is out of range. Give a whole number from 1970 to 2200."),
    };
}
