using Hearthflex.Storage.Engines;
using NodaTime.Text;

namespace Hearthflex.Storage;

internal sealed class SettingStore(Database database)
{
    /// <summary>The portfolio's time zone; null until one is given.</summary>
    public DateTimeZone? Zone => Get("zone") is { } id ? DateTimeZoneProviders.Tzdb[id] : null;

    /// <summary>The zone for time of day, calendars and display.</summary>
    public DateTimeZone ZoneOrUtc => Zone ?? DateTimeZone.Utc;

    /// <summary>The public holidays, which baselines take for Sundays.</summary>
    public IReadOnlySet<LocalDate> Holidays
    {
        get => (Get("holidays") ?? "").Split(' ', StringSplitOptions.RemoveEmptyEntries)
            .Select(date => LocalDatePattern.Iso.Parse(date).Value).ToHashSet();
        set => Set("holidays", string.Join(' ', value.Order().Select(LocalDatePattern.Iso.Format)));
    }

    /// <summary>Makes this the portfolio's zone, unless it has one.</summary>
    public void KeepFirstZone(DateTimeZone? zone)
    {
        if (zone is not null && Zone is null)
        {
            database.Execute("INSERT INTO settings VALUES ('zone', @0) ON CONFLICT DO NOTHING", zone.Id);
        }
    }

    public string? Get(string name) =>
        database.Query("SELECT value FROM settings WHERE name = @0", row => row.GetString(0), name).FirstOrDefault();

    public void Set(string name, string value) =>
        database.Execute(
            "INSERT INTO settings VALUES (@0, @1) ON CONFLICT (name) DO UPDATE SET value = excluded.value", name, value);
}
