using Hearthflex.Storage.Engines;

namespace Hearthflex.Storage;

/// <summary>One server's turn at a shard. Each turn has a higher epoch than the last.</summary>
internal readonly record struct Ownership(int Shard, long Epoch);

/// <param name="Node">Null while the shard is free.</param>
/// <param name="LeaseLeft">Negative once it has lapsed.</param>
internal sealed record ShardOwner(int Shard, string? Node, Duration LeaseLeft)
{
    public bool IsLive => Node is not null && LeaseLeft > Duration.Zero;
}

/// <summary>What a server that can reach the store asks for.</summary>
/// <param name="Shards">A bit for each.</param>
internal sealed record ShardWish(string Node, int Shards, bool HasBroker)
{
    public bool Includes(int shard) => (Shards & (1 << shard)) != 0;
}

/// <summary>Who dispatches for each shard. Leases run on the database's clock, so the servers' clocks need not agree.</summary>
internal sealed record OwnerStore(Database Database)
{
    public static readonly Duration Lease = Duration.FromSeconds(10);

    /// <summary>Tells the time in place of the database.</summary>
    public Func<Instant>? Clock { get; init; }

    private string Now => Clock is not null ? $"{Clock().ToUnixTimeMilliseconds()}"
        : Database.IsShared ? "CAST(EXTRACT(EPOCH FROM clock_timestamp()) * 1000 AS BIGINT)"
        : "CAST(unixepoch('subsec') * 1000 AS BIGINT)";

    private string LeaseEnd => $"{Now} + {(long)Lease.TotalMilliseconds}";

    /// <summary>Makes the store ready for claims. Any number of servers may do so.</summary>
    public void Prepare()
    {
        new OrderStore(Database).FillInShards();
        Database.Execute($"DELETE FROM shard_wishes WHERE lease_until < {Now}");
        for (var shard = 0; shard < Shards.Count; shard++)
        {
            Database.Execute("INSERT INTO shard_owners VALUES (@0, NULL, 0, 0) ON CONFLICT DO NOTHING", shard);
        }
    }

    public List<ShardOwner> All() => Database.Query(
        $"SELECT shard, node, lease_until - {Now} FROM shard_owners ORDER BY shard",
        row => new ShardOwner(row.GetInt32(0), row.Text(1), Duration.FromMilliseconds(row.GetInt64(2))));

    /// <summary>Null if the shard has a live owner, or its last owner is still writing.</summary>
    public Ownership? Claim(int shard, string node) => Database.Query(
        $"UPDATE shard_owners SET node = @1, epoch = epoch + 1, lease_until = {LeaseEnd} WHERE shard IN "
        + $"(SELECT shard FROM shard_owners WHERE shard = @0 AND (node IS NULL OR lease_until <= {Now}) "
        + $"{(Database.IsShared ? "FOR UPDATE SKIP LOCKED" : "")}) RETURNING epoch",
        row => (Ownership?)new Ownership(shard, row.GetInt64(0)),
        shard, node).SingleOrDefault();

    /// <summary>Renews and returns all that the node owns, even those that lapsed, unless another has claimed them.</summary>
    public List<Ownership> Renew(string node) => Database.Query(
        $"UPDATE shard_owners SET lease_until = {LeaseEnd} WHERE node = @0 RETURNING shard, epoch",
        row => new Ownership(row.GetInt32(0), row.GetInt64(1)),
        node);

    public void GiveUp(Ownership owned) => Database.Execute(
        $"UPDATE shard_owners SET node = NULL, lease_until = {Now} WHERE shard = @0 AND epoch = @1", owned.Shard, owned.Epoch);

    public bool IsCurrent(Ownership owned) => IsCurrent(owned, locking: "");

    /// <summary>Does the work in one transaction, during which nobody can claim the shard.</summary>
    /// <returns>False, with nothing done, if the turn is over.</returns>
    public bool TryFenced(Ownership owned, Action work)
    {
        var isCurrent = false;
        Database.Transaction(
            () =>
            {
                if (Database.IsShared)
                {
                    // A server that freezes here must not keep the shard from the others.
                    Database.Execute($"SET LOCAL idle_in_transaction_session_timeout = {(long)Lease.TotalMilliseconds}");
                }

                isCurrent = IsCurrent(owned, Database.IsShared ? "FOR KEY SHARE" : "");
                if (isCurrent)
                {
                    work();
                }
            },
            exclusive: false);
        return isCurrent;
    }

    /// <summary>Those made within the last lease.</summary>
    public List<ShardWish> Wishes() => Database.Query(
        $"SELECT node, shards, has_broker FROM shard_wishes WHERE lease_until > {Now}",
        row => new ShardWish(row.GetString(0), row.GetInt32(1), row.GetBoolean(2)));

    public void Wish(ShardWish wish) => Database.Execute(
        $"INSERT INTO shard_wishes VALUES (@0, @1, @2, {LeaseEnd}) ON CONFLICT (node) DO UPDATE SET "
        + "shards = excluded.shards, has_broker = excluded.has_broker, lease_until = excluded.lease_until",
        wish.Node, wish.Shards, wish.HasBroker);

    /// <summary>Frees all the node's shards, and withdraws its wish.</summary>
    public void Leave(string node)
    {
        Database.Execute("DELETE FROM shard_wishes WHERE node = @0", node);
        Database.Execute($"UPDATE shard_owners SET node = NULL, lease_until = {Now} WHERE node = @0", node);
    }

    private bool IsCurrent(Ownership owned, string locking) => Database.Query(
        $"SELECT 1 FROM shard_owners WHERE shard = @0 AND epoch = @1 AND node IS NOT NULL {locking}", _ => true,
        owned.Shard, owned.Epoch).Count > 0;
}
