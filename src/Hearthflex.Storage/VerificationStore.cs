using Hearthflex.Storage.Engines;

namespace Hearthflex.Storage;

/// <summary>What was found of each event. A result is never changed: another becomes the next revision.</summary>
internal sealed class VerificationStore(Database database)
{
    /// <summary>The first revision first.</summary>
    public IReadOnlyList<(int Revision, string Json)> History(string id) => Read(id, "");

    public (int Revision, string Json)? Latest(string id) => Read(id, "DESC LIMIT 1") is [var latest] ? latest : null;

    /// <summary>0 if there is none.</summary>
    public int LatestRevision(string id) =>
        database.Query("SELECT COALESCE(MAX(revision), 0) FROM verifications WHERE event = @0", row => row.GetInt32(0), id)[0];

    /// <summary>Stores the result, unless it equals the latest.</summary>
    public (int Revision, bool IsNew) Add(string id, string json)
    {
        var added = (Revision: 0, IsNew: false);
        database.Transaction(() =>
        {
            var latest = Latest(id);
            added = latest?.Json == json ? (latest.Value.Revision, false) : ((latest?.Revision ?? 0) + 1, true);
            if (added.IsNew)
            {
                database.Execute("INSERT INTO verifications VALUES (@0, @1, @2)", id, added.Revision, json);
            }
        });
        return added;
    }

    private List<(int Revision, string Json)> Read(string id, string order) => database.Query(
        $"SELECT revision, json FROM verifications WHERE event = @0 ORDER BY revision {order}",
            row => (row.GetInt32(0), row.GetString(1)), id);
}
