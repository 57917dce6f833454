using Hearthflex.Storage.Engines;

namespace Hearthflex.Storage;

/// <summary>Which kinds of data a store has at all. It is as quick to find for a large store as for a small one.</summary>
internal sealed record StoreContents(
    bool HasReadings, bool HasWeather, bool HasModels, bool HasThermostatLogs, bool HasThermalModels)
{
    public bool CanIdentify => HasReadings && HasWeather;

    public static StoreContents Of(Database database)
    {
        bool Has(string table) => database.Query($"SELECT 1 FROM {table} LIMIT 1", _ => true).Count > 0;
        return new(Has("reading_blocks"), Has("weather"), Has("models"), Has("thermostat_blocks"), Has("thermal_models"));
    }
}
