using NodaTime.TimeZones;

namespace Hearthflex.Series;

/// <summary>A point on the earth.</summary>
/// <param name="Latitude">Degrees north.</param>
/// <param name="Longitude">Degrees east.</param>
public readonly record struct Place(double Latitude, double Longitude)
{
    /// <summary>The zone's main city, or the temperate north on the zone's meridian where it has none.</summary>
    internal static Place Of(DateTimeZone zone)
    {
        var source = TzdbDateTimeZoneSource.Default;
        source.CanonicalIdMap.TryGetValue(zone.Id, out var canonical);
        var city = source.ZoneLocations?.FirstOrDefault(location => location.ZoneId == zone.Id)
            ?? source.ZoneLocations?.FirstOrDefault(location => location.ZoneId == canonical);
        return city is null ? new Place(48, zone.MinOffset.Seconds / 240.0) : new Place(city.Latitude, city.Longitude);
    }
}
