namespace Hearthflex.Storage;

/// <summary>Each home's model, as JSON that the store does not look into.</summary>
internal sealed class ModelStore(Database database)
{
    public Dictionary<string, string> All() =>
        database.Query("SELECT home, json FROM models", row => (row.GetString(0), row.GetString(1))).ToDictionary();

    public string? Find(string home) =>
        database.Query("SELECT json FROM models WHERE home = @0", row => row.GetString(0), home).FirstOrDefault();

    public void Save(IEnumerable<(string Home, string Json)> models) => database.Transaction(() => database.ExecuteEach(
        "INSERT INTO models VALUES (@0, @1) ON CONFLICT (home) DO UPDATE SET json = excluded.json",
        models.Select(model => new object?[] { model.Home, model.Json })));
}
