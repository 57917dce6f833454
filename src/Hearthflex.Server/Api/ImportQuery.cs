using Hearthflex.Formats.Tables;
using Hearthflex.Server.Views;

namespace Hearthflex.Server.Api;

/// <summary>The options of <c>hearthflex import</c>, as a query.</summary>
internal sealed record ImportQuery(string? Zone, string? Unit, string? Stamp, bool? Cumulative, string? Home, string? Area)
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
    };
}
