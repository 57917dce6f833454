using Hearthflex.Identification;
using Hearthflex.Storage.Engines;

namespace Hearthflex.Storage;

/// <param name="IsOutdated">Whether the home has readings newer than those it was fitted to.</param>
internal readonly record struct StoredModel(HomeModel Model, bool IsOutdated);

/// <summary>Each home's models, one for each method.</summary>
internal sealed class ModelStore(Database database)
{
    /// <summary>By home, its model of this method or else that of the other.</summary>
    public Dictionary<string, StoredModel> All(IdentificationMethod preferred) => database.Query(
        """
        SELECT data, EXISTS (SELECT 1 FROM reading_blocks WHERE home = models.home AND last_end > COALESCE(readings_until, 0))
        FROM models WHERE method = @0
            OR NOT EXISTS (SELECT 1 FROM models other WHERE other.home = models.home AND other.method = @0)
        ORDER BY home
        """,
        row => new StoredModel(ModelBytes.Decode((byte[])row.GetValue(0)), row.GetBoolean(1)),
        preferred).ToDictionary(stored => stored.Model.Home);

    /// <summary>The home's model of this method or else that of the other.</summary>
    public HomeModel? Find(string home, IdentificationMethod preferred) => database.Query(
        "SELECT data FROM models WHERE home = @0 ORDER BY method = @1 DESC LIMIT 1",
        row => ModelBytes.Decode((byte[])row.GetValue(0)), home, preferred).FirstOrDefault();

    /// <param name="models">Each with the end of its home's readings when it was fitted.</param>
    public void Save(IEnumerable<(HomeModel Model, Instant? ReadingsUntil)> models) => database.InsertEach(
        new Insert("models", 5).OrUpdate(
            "home, method", "readings_until = excluded.readings_until, data = excluded.data, lock_hours = excluded.lock_hours"),
        models.Select(fit => new object?[]
        {
            fit.Model.Home, fit.Model.Method, fit.ReadingsUntil, ModelBytes.Encode(fit.Model), fit.Model.Locks?.Text,
        }));

    public void Clear() => database.Execute("DELETE FROM models");
}
