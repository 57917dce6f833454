using System.Text.Json;

namespace Hearthflex.Storage;

/// <summary>
/// Removes a home. Where it is part of an event's record it gets a name that leads nowhere, so settled totals stay as they are.
/// </summary>
internal static class Erasure
{
    /// <summary>How the name that stands for an erased home begins.</summary>
    public const string Prefix = "erased-";

    public static void Run(Database database, string home) => database.Transaction(() => database.Transaction(Subject.Homes, () =>
    {
        if (!database.IsShared)
        {
            // Otherwise the bytes would linger in the file's free pages.
            database.Execute("PRAGMA secure_delete = ON");
        }

        // First, so that a job which is finishing just now has stored its models before they are removed.
        new JobStore(database).Erase(home);

        // Which homes a file holds is not known until it is read, and importing it would bring this one back.
        new UploadStore(database).Clear();

        string Holds(string text) => $"{(database.IsShared ? "STRPOS" : "INSTR")}({text}, @0) > 0";
        foreach (var table in (string[])["reading_blocks", "thermostat_blocks", "models", "thermal_models", "api_keys",
            "meter_problems"])
        {
            database.Execute($"DELETE FROM {table} WHERE home = @0", home);
        }

        database.Execute("DELETE FROM homes WHERE id = @0", home);
        database.Execute("DELETE FROM weather WHERE station = @0 AND NOT EXISTS (SELECT 1 FROM homes WHERE station = @0)", home);
        database.Execute("DELETE FROM stations WHERE id = @0 AND NOT EXISTS (SELECT 1 FROM weather WHERE station = @0)", home);

        var alias = $"{Prefix}{Guid.NewGuid():N}";
        string quoted = JsonSerializer.Serialize(home), quotedAlias = JsonSerializer.Serialize(alias);
        database.Execute("UPDATE commands SET home = @1 WHERE home = @0", home, alias);
        database.Execute("UPDATE orders SET home = @1, settings = REPLACE(settings, @2, @3) WHERE home = @0", home, alias,
            $":{quoted}", $":{quotedAlias}");
        database.Execute($"DELETE FROM answers WHERE {Holds("body")}", quoted);
        database.Execute($"UPDATE audit SET what = RTRIM(REPLACE(what || '/', @0, @1), '/') WHERE {Holds("what || '/'")}",
            $"/homes/{home}/", $"/homes/{alias}/");

        // In JSON, an id is a command's home or an entry of a list. Nothing else that happens to read the same is touched.
        (string Before, string After)[] places = [("\"Home\":", ""), ("[", ","), ("[", "]"), (",", ","), (",", "]")];
        foreach (var (table, column) in ((string, string)[])[("events", "control_homes"), ("verifications", "json"),
            ("plans", "json"), ("settings", "value")])
        {
            database.ExecuteEach(
                $"UPDATE {table} SET {column} = REPLACE({column}, @0, @1) WHERE {Holds(column)}",
                places.Select(
                    place => new object?[] { place.Before + quoted + place.After, place.Before + quotedAlias + place.After }));
        }

        // An activation keeps whole buildings, to be simulated. It cannot be without this one.
        database.Execute($"DELETE FROM settings WHERE name LIKE 'activation:%' AND {Holds("value")}", $"\"Id\":{quoted}");
    }));
}
