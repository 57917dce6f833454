using Hearthflex.Storage.Engines;

namespace Hearthflex.Storage;

/// <summary>Which request is at work on an idempotency key, so that two servers do not both do it.</summary>
internal sealed class ReservationStore(Database database)
{
    /// <summary>Takes the key, or keeps it for longer.</summary>
    /// <returns>False if another holds it.</returns>
    public bool Hold(string who, string idempotencyKey, string holder, Instant now, Duration length)
    {
        database.Execute("DELETE FROM reservations WHERE lapses < @0", now);
        return database.Execute(
            """
            INSERT INTO reservations VALUES (@0, @1, @2, @3)
            ON CONFLICT (who, idempotency_key) DO UPDATE SET lapses = excluded.lapses WHERE reservations.holder = excluded.holder
            """, who, idempotencyKey, holder, now + length) > 0;
    }

    public void Release(string holder) => database.Execute("DELETE FROM reservations WHERE holder = @0", holder);
}
