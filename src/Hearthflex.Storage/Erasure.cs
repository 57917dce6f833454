using System.Text.Encodings.Web;
using System.Text.Json;
using Hearthflex.Storage.Engines;

namespace Hearthflex.Storage;

/// <summary>
/// Removes a home. Where it is part of an event's record it gets a name that leads nowhere, so settled totals stay as they are.
/// </summary>
internal static class Erasure
{
    /// <summary>How the name that stands for an erased home begins.</summary>
    public const string Prefix = "erased-";

    private static readonly JsonSerializerOptions AsTheApiWrites =
        new() { Encoder = JavaScriptEncoder.UnsafeRelaxedJsonEscaping };

    /// <summary>The columns whose JSON may name homes.</summary>
    private static readonly (string Table, string[] Key, string Column)[] Documents =
    [
        ("events", ["id"], "control_homes"),
        ("plans", ["event"], "json"),
        ("verifications", ["event", "revision"], "json"),
        ("orders", ["event", "number"], "settings"),
        ("calibrations", ["subject"], "json"),
    ];

    public static string NewAlias() => $"{Prefix}{Guid.NewGuid():N}";

    /// <summary>Call it outside any transaction.</summary>
    public static void Run(Database database, string home)
    {
        database.Transaction(() => database.Transaction(Subject.Homes, () => Remove(database, home)));
        (database.Engine as SqliteEngine)?.OverwriteDeleted();
    }

    private static void Remove(Database database, string home)
    {
        // First, so that a job which is finishing just now has stored its models before they are removed.
        new JobStore(database).Erase(home);

        // Which homes a file holds is not known until it is read, and importing it would bring this one back.
        new UploadStore(database).Clear();

        string Holds(string text) => Erasure.Holds(database, text);
        foreach (var table in (string[])["reading_blocks", "thermostat_blocks", "models", "thermal_models", "api_keys",
            "meter_problems"])
        {
            database.Execute($"DELETE FROM {table} WHERE home = @0", home);
        }

        database.Execute("DELETE FROM homes WHERE id = @0", home);
        new ErasedStore(database).Add(home);
        database.Execute("DELETE FROM weather WHERE station = @0 AND NOT EXISTS (SELECT 1 FROM homes WHERE station = @0)", home);
        database.Execute("DELETE FROM stations WHERE id = @0 AND NOT EXISTS (SELECT 1 FROM weather WHERE station = @0)", home);

        var alias = NewAlias();
        var quoted = JsonSerializer.Serialize(home);
        foreach (var (table, key, column) in Documents)
        {
            Rename(database, table, key, column, new HomeRenaming(home, alias));
        }

        database.Execute("UPDATE commands SET home = @1 WHERE home = @0", home, alias);
        database.Execute("UPDATE orders SET home = @1 WHERE home = @0", home, alias);
        database.ExecuteEach(
            $"DELETE FROM answers WHERE {Holds("body")}", [[quoted], [JsonSerializer.Serialize(home, AsTheApiWrites)]]);

        // Earlier releases wrote an id into a path as it is, or as a URL has it.
        foreach (var path in
            new[] { PathSegment.Of(home), home, Uri.EscapeDataString(home) }.Distinct().Select(id => $"/homes/{id}/"))
        {
            database.Execute($"DELETE FROM answers WHERE {Holds("request_hash")}", path);
            database.Execute($"UPDATE audit SET what = RTRIM(REPLACE(what || '/', @0, @1), '/') WHERE {Holds("what || '/'")}",
                path, $"/homes/{alias}/");
        }

        // An activation keeps whole buildings, to be simulated. It cannot be without this one.
        database.Execute($"DELETE FROM activations WHERE {Holds("json")}", $"\"Id\":{quoted}");
    }

    private static string Holds(Database database, string text) => $"{(database.IsShared ? "STRPOS" : "INSTR")}({text}, @0) > 0";

    private static void Rename(Database database, string table, string[] key, string column, HomeRenaming renaming)
    {
        var keys = database.Query(
            $"SELECT {string.Join(", ", key)} FROM {table} WHERE {Holds(database, column)}",
            row => Enumerable.Range(0, key.Length).Select(object? (i) => row.GetValue(i)).ToArray(),
            renaming.AsWritten);
        var isRow = string.Join(" AND ", key.Select((name, i) => $"{name} = @{i}"));

        // One at a time, since a large event's documents take megabytes each.
        foreach (var values in keys)
        {
            var json = database.Query($"SELECT {column} FROM {table} WHERE {isRow}", row => row.GetString(0), values)[0];
            if (renaming.Apply(json) is { } renamed)
            {
                database.Execute($"UPDATE {table} SET {column} = @{key.Length} WHERE {isRow}", [.. values, renamed]);
            }
        }
    }
}
