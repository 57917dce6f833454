using System.Text.Json;
using System.Text.Json.Serialization;
using Hearthflex.Identification;
using Hearthflex.Series;
using Hearthflex.Storage.Engines;
using Hearthflex.Thermal;

namespace Hearthflex.Storage;

/// <param name="IsOutdated">Whether the home's log has grown since the fit.</param>
internal readonly record struct StoredThermalFit(ThermalFit Fit, IdentificationMethod Method, bool IsOutdated);

/// <summary>What each home's thermostat log gave, a model or the reason for none, by each method.</summary>
internal sealed class ThermalModelStore(Database database)
{
    private static readonly JsonSerializerOptions Options = new()
    {
        Converters = { new JsonStringEnumConverter() },
        NumberHandling = JsonNumberHandling.AllowNamedFloatingPointLiterals,
    };

    public static ThermalFit? Decode(string json) => JsonSerializer.Deserialize<ThermalFit>(json, Options);

    /// <summary>By home, its fit by this method or else that by the other.</summary>
    public Dictionary<string, StoredThermalFit> All(IdentificationMethod preferred) => database.Query(
        """
        SELECT json, method = @0,
          EXISTS (SELECT 1 FROM thermostat_blocks WHERE home = fit.home AND channel = @1 AND last_end > COALESCE(log_until, 0))
        FROM thermal_models fit
        WHERE method = @0 OR NOT EXISTS (SELECT 1 FROM thermal_models other WHERE other.home = fit.home AND other.method = @0)
        ORDER BY home
        """,
        row => new StoredThermalFit(
            Decode(row.GetString(0))!,
            row.GetBoolean(1) ? preferred : Enum.GetValues<IdentificationMethod>().First(method => method != preferred),
            row.GetBoolean(2)),
        preferred, (int)ThermostatChannel.IndoorC).ToDictionary(stored => stored.Fit.Home);

    /// <summary>The home's fit by this method or else that by the other.</summary>
    public ThermalFit? Find(string home, IdentificationMethod preferred) => database.Query(
        "SELECT json FROM thermal_models WHERE home = @0 ORDER BY method = @1 DESC LIMIT 1",
        row => JsonSerializer.Deserialize<ThermalFit>(row.GetString(0), Options), home, preferred).FirstOrDefault();

    /// <param name="fits">Each with the end of its home's log when it was fitted.</param>
    public void Save(IdentificationMethod method, IEnumerable<(ThermalFit Fit, Instant? LogUntil)> fits) =>
        database.InsertEach(
            new Insert("thermal_models", 4).OrUpdate("home, method", "log_until = excluded.log_until, json = excluded.json"),
            fits.Select(one => new object?[] { one.Fit.Home, method, one.LogUntil, JsonSerializer.Serialize(one.Fit, Options) }));
}
