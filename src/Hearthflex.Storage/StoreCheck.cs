using System.Data.Common;
using System.Text.Json;
using Hearthflex.Series;
using Hearthflex.Storage.Engines;

namespace Hearthflex.Storage;

/// <param name="Readings">Of meters.</param>
/// <param name="BlockBytes">What those readings take, compressed.</param>
/// <param name="StoreBytes">What the whole store takes on disk.</param>
/// <param name="Rows">By table.</param>
/// <param name="Damage">The first hundred findings; none in a sound store.</param>
internal sealed record CheckResult(
    long Readings, long BlockBytes, long StoreBytes, IReadOnlyDictionary<string, long> Rows, IReadOnlyList<string> Damage)
{
    /// <summary>The first hundred homes whose device is shared or cannot be used. The store is sound all the same.</summary>
    public IReadOnlyList<string> DeviceProblems { get; init; } = [];
}

/// <summary>Reads all of a store as it is at one moment, and changes nothing.</summary>
internal sealed class StoreCheck(Database database, CancellationToken cancellation)
{
    /// <summary>More than anybody reads: the remedy is the same for all.</summary>
    private const int MostFindings = 100;

    private readonly List<string> _damage = [];
    private readonly Dictionary<string, long> _rows = [];
    private long _readings, _blockBytes;

    public CheckResult Run()
    {
        var (tables, references) = TableLayout.Read();
        var missing = tables.Select(table => table.Name).Except(Schema.Tables(database)).ToList();
        missing.ForEach(table => Found($"The table {table} is missing."));
        List<string> devices = [];
        if (missing.Count == 0)
        {
            database.Snapshot(() =>
            {
                CheckPages();
                tables.ForEach(CheckRows);
                references.ForEach(CheckReference);
                var homes = new HomeStore(database);
                devices = _damage.Count > 0 ? [] : [.. DeviceFaults.Among(homes, homes.Each()).Take(MostFindings)];
            });
        }

        var storeBytes = database.Query(database.Engine.BytesSql, row => row.GetInt64(0))[0];
        return new CheckResult(_readings, _blockBytes, storeBytes, _rows, _damage) { DeviceProblems = devices };
    }

    // PostgreSQL checks each page as it reads it.
    private void CheckPages()
    {
        if (!database.IsShared)
        {
            database.Query("PRAGMA integrity_check", row => row.GetString(0)).FindAll(line => line != "ok").ForEach(Found);
        }
    }

    private void CheckRows(TableLayout table)
    {
        var count = 0L;
        database.ForEach(table.Select, row =>
        {
            cancellation.ThrowIfCancellationRequested();
            count++;
            if (!Decodes(table.Name, row))
            {
                Found($"A row of {table.Name} cannot be decoded: {table.Columns[0]} '{row[0]}', {table.Columns[1]} '{row[1]}'.");
            }
        });
        _rows[table.Name] = count;
    }

    private bool Decodes(string table, DbDataReader row)
    {
        try
        {
            return table switch
            {
                "reading_blocks" or "thermostat_blocks" => BlockDecodes(row, isMeter: table == "reading_blocks"),
                "models" => ModelBytes.Decode((byte[])row["data"]).Home == (string)row["home"],
                "thermal_models" => ThermalModelStore.Decode((string)row["json"])?.Home == (string)row["home"],
                "plans" or "verifications" or "activations" or "calibrations" =>
                    JsonElement.Parse((string)row["json"]).ValueKind == JsonValueKind.Object,
                _ => true,
            };
        }
        catch (Exception error) when (error is InputException or JsonException or ArgumentException or InvalidCastException)
        {
            return false;
        }
    }

    private bool BlockDecodes(DbDataReader row, bool isMeter)
    {
        var data = (byte[])row["data"];
        var count = (long)row["readings"];
        if (count is < 1 or > ReadingStore.PeriodSeconds)
        {
            return false;
        }

        var readings = new Reading[count];
        ReadingBlock.Decode(data, readings);
        if (isMeter)
        {
            _readings += count;
            _blockBytes += data.Length;
        }

        return readings[0].Start == (long)row["first_start"] && readings[^1].End == (long)row["last_end"];
    }

    private void CheckReference(TableLayout.Reference reference)
    {
        var (table, column, parent, key) = reference;
        database.Query(
            $"SELECT DISTINCT {column} FROM {table} child WHERE {column} IS NOT NULL "
            + $"AND NOT EXISTS (SELECT 1 FROM {parent} parent WHERE parent.{key} = child.{column}) ORDER BY 1 LIMIT "
            + $"{MostFindings}",
            row => $"Rows of {table} name the {column} '{row[0]}', which is not in {parent}.").ForEach(Found);
    }

    private void Found(string damage)
    {
        if (_damage.Count < MostFindings)
        {
            _damage.Add(damage);
        }
    }
}
