using Hearthflex.Storage.Engines;

namespace Hearthflex.Storage;

internal sealed record AuditEntry(long Number, Instant Time, string Who, string What, string Outcome);

/// <summary>Who did what, and what they were answered.</summary>
internal sealed class AuditStore(Database database)
{
    private static readonly Duration AnswersKept = Duration.FromDays(1);

    public void Add(Instant time, string who, string what, string outcome) => database.Transaction(Subject.Audit, () =>
        database.Execute(
            "INSERT INTO audit SELECT COALESCE(MAX(number), 0) + 1, @0, @1, @2, @3 FROM audit", time, who, what, outcome));

    public List<AuditEntry> After(long number, int count) => database.Query(
        "SELECT * FROM audit WHERE number > @0 ORDER BY number LIMIT @1",
        row => new AuditEntry(row.GetInt64(0), row.GetInstant(1), row.GetString(2), row.GetString(3), row.GetString(4)),
        number,
        count);

    public (string RequestHash, int Status, string Body)? Answer(string who, string idempotencyKey) =>
        database.Query<(string, int, string)?>(
        "SELECT request_hash, status, body FROM answers WHERE who = @0 AND idempotency_key = @1",
        row => (row.GetString(0), row.GetInt32(1), row.GetString(2)),
        who,
        idempotencyKey).FirstOrDefault();

    public void KeepAnswer(string who, string idempotencyKey, Instant now, string requestHash, int status, string body) =>
        database.Transaction(Subject.Audit, () =>
    {
        database.Execute("DELETE FROM answers WHERE time < @0", now - AnswersKept);
        database.Execute(
            "INSERT INTO answers VALUES (@0, @1, @2, @3, @4, @5)", who, idempotencyKey, now, requestHash, status, body);
    });
}
