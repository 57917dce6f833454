using System.Data.Common;
using System.Text.Json;
using Hearthflex.Homes;
using Hearthflex.Storage.Engines;

namespace Hearthflex.Storage;

internal sealed class HomeStore(Database database)
{
    private static readonly string[] Fields =
    [
        "id", "group_names", "station", "latitude", "longitude", "appliance", "rated_kw", "flexibility", "max_drop_k",
        "max_block_seconds", "quiet_hours", "opted_out", "enrolled_from", "enrolled_until", "device_protocol", "device_address",
        "accepts_no_timer", "day_off_from", "day_off_until", "timer", "meter_covers", "lock_hours",
    ];

    private static readonly string[] Written = [.. Fields, "device_key"];

    private static readonly string Select = $"SELECT {string.Join(", ", Fields)}, "
        + "EXISTS (SELECT 1 FROM homes other WHERE other.device_key = homes.device_key AND other.id <> homes.id), "
        + "(SELECT MAX(models.lock_hours) FROM models WHERE models.home = homes.id) FROM homes";

    private static readonly Insert Upsert =
        new Insert("homes", Written)
            .OrUpdate("id", string.Join(", ", Written.Skip(1).Select(name => $"{name} = {Updated(name)}")));

    /// <summary>Every home, or those of a group, which must have some; in order of id.</summary>
    public IReadOnlyList<Home> All(string? group = null) => InGroup(database.Query($"{Select} ORDER BY id", Read), group);

    /// <summary>The same, read a page at a time.</summary>
    public IEnumerable<Home> Each(string? group = null)
    {
        const int Page = 5000;
        var hasAny = false;
        for (var page = After("", Page); page.Count > 0; page = page.Count < Page ? [] : After(page[^1].Id, Page))
        {
            foreach (var home in page.Where(home => group is null || home.Groups.Contains(group)))
            {
                hasAny = true;
                yield return home;
            }
        }

        if (!hasAny)
        {
            // This refuses a group without homes.
            InGroup(After("", Page), group);
        }
    }

    public static IReadOnlyList<Home> InGroup(IReadOnlyList<Home> homes, string? group)
    {
        var members = group is null ? homes : [.. homes.Where(home => home.Groups.Contains(group))];
        if (group is not null && members.Count == 0)
        {
            var known = string.Join(", ", homes.SelectMany(home => home.Groups).Distinct().Take(10));
            var remedy = known == ""
                ? (Problem)$"Give homes their groups with {Remedy.ImportHomes}."
                : $"Groups include: {known}.";
            throw new InputException($"No home is in the group '{group}'. {remedy}");
        }

        return members;
    }

    public List<Home> After(string id, int count) =>
        database.Query($"{Select} WHERE id > @0 ORDER BY id LIMIT @1", Read, id, count);

    public bool Any() => database.Query("SELECT 1 FROM homes LIMIT 1", _ => true).Count > 0;

    public int Count() => database.Query("SELECT COUNT(*) FROM homes", row => row.GetInt32(0))[0];

    public Home? Find(string id) => database.Query($"{Select} WHERE id = @0", Read, id).FirstOrDefault();

    /// <summary>Those of these that exist.</summary>
    public List<Home> Among(IEnumerable<string> ids) => database.QueryAmong(Select, "id", Read, ids);

    /// <summary>The other homes that name this one's device, in order of id.</summary>
    public List<string> Sharing(Home home) => database.Query(
        "SELECT id FROM homes WHERE device_key = @0 AND id <> @1 ORDER BY id",
        row => row.GetString(0), DeviceKey(home) ?? "", home.Id);

    /// <summary>Adds, with defaults, those that are not there yet.</summary>
    public void Ensure(IEnumerable<string> ids) =>
        database.InsertEach(new Insert("homes", ["id"]).OrIgnore(), ids.Select(id => new object?[] { id }));

    public void Save(IEnumerable<Home> homes) => database.InsertEach(Upsert, homes.Select(Values));

    // What was seen of one device's timer says nothing of the next.
    private static string Updated(string field) => field == "timer"
        ? $"CASE WHEN homes.device_key IS DISTINCT FROM excluded.device_key THEN '{TimerProof.Unproven}' ELSE excluded.timer END"
        : $"excluded.{field}";

    private static string? DeviceKey(Home home) => home.DeviceAddress is null ? null : home.Device!.Key;

    private static object?[] Values(Home home) =>
    [
        home.Id, JsonSerializer.Serialize(home.Groups), home.Station, home.Latitude, home.Longitude, home.Appliance, home.RatedKw,
        home.Flexibility?.Factor, home.MaxDropK, (long?)home.MaxBlock?.TotalSeconds,
        JsonSerializer.Serialize(home.QuietHours.Select(hours => new[] { SecondOfDay(hours.From), SecondOfDay(hours.Until) })),
        home.OptedOut, home.EnrolledFrom, home.EnrolledUntil, home.DeviceProtocol, home.DeviceAddress, home.AcceptsNoTimer,
        home.DayOff?.Start, home.DayOff?.End, home.Timer, home.MeterCovers,
        home.LockHours is null ? null : LockPeriod.Format(home.LockHours), DeviceKey(home),
    ];

    private static long SecondOfDay(LocalTime time) => time.TickOfDay / NodaConstants.TicksPerSecond;

    private static T[] List<T>(string? json) => json is null or "[]" ? [] : JsonSerializer.Deserialize<T[]>(json)!;

    private static Home Read(DbDataReader row) => new(row.GetString(0))
    {
        Groups = List<string>(row.Text(1)),
        Station = row.Text(2),
        Latitude = row.Number(3),
        Longitude = row.Number(4),
        Appliance = row.Text(5) is { } appliance ? Enum.Parse<Appliance>(appliance) : null,
        RatedKw = row.Number(6),
        Flexibility = row.Number(7) is { } factor ? new Flexibility(factor) : null,
        MaxDropK = row.Number(8),
        MaxBlock = row.IsDBNull(9) ? null : Duration.FromSeconds(row.GetInt64(9)),
        QuietHours = Array.ConvertAll(
            List<int[]>(row.Text(10)),
            pair => new QuietHours(LocalTime.FromSecondsSinceMidnight(pair[0]), LocalTime.FromSecondsSinceMidnight(pair[1]))),
        OptedOut = row.GetBoolean(11),
        EnrolledFrom = row.Time(12),
        EnrolledUntil = row.Time(13),
        DeviceProtocol = row.Text(14),
        DeviceAddress = row.Text(15),
        AcceptsNoTimer = row.GetBoolean(16),
        DayOff = row.Time(17) is { } dayStart ? new Interval(dayStart, row.GetInstant(18)) : null,
        Timer = Enum.Parse<TimerProof>(row.GetString(19)),
        MeterCovers = row.Text(20) is { } covers ? Enum.Parse<MeterCovers>(covers) : null,
        LockHours = row.Text(21) is { } locks ? LockPeriod.Parse(locks) : null,
        SharesDevice = row.GetBoolean(Fields.Length),
        FoundLocks = row.Text(Fields.Length + 1) is { } found ? LockPeriod.Parse(found) : null,
    };
}
