using System.Collections.Concurrent;
using Hearthflex.Server.Nodes;
using Hearthflex.Storage;

namespace Hearthflex.Server.Dispatch;

/// <summary>
/// Claims, renews and gives up this server's shards. A shard is given up only to a server that asks for it through the store, so
/// servers that disagree on who is up do not pass it back and forth. Call <see cref="Round"/> every second, from one thread.
/// </summary>
/// <param name="realTime">Time since some start, from a clock that is never set and never runs fast.</param>
internal sealed class ShardKeeper(OwnerStore owners, INodes nodes, IDevices devices, Func<Duration> realTime)
{
    private static readonly Duration Lease = OwnerStore.Lease, BrokerPatience = Duration.FromSeconds(30);

    private readonly ConcurrentDictionary<int, ShardLease> _leases = [];
    private Duration? _lastRoundAt, _brokerSeenAt;
    private Duration _inTouchSince, _waitsUntil;
    private volatile bool _hasUnowned = true;
    private volatile bool _seesStrangers;
    private volatile string? _fault;

    public ICollection<ShardLease> Leases => _leases.Values;

    /// <summary>Whether some shard had no live owner when the store last answered.</summary>
    public bool HasUnowned => _hasUnowned;

    /// <summary>Whether the store shows a server that is not among those known to be up.</summary>
    public bool SeesStrangers => _seesStrangers;

    /// <summary>Why the last round failed; null if it did not.</summary>
    public string? Fault => _fault;

    public void Round()
    {
        try
        {
            if (_lastRoundAt is null)
            {
                owners.Prepare();
            }

            Renew();
            Share();
            _fault = null;
        }
        catch (Exception fault) when (fault is not OutOfMemoryException)
        {
            _fault = fault.Message;
        }
    }

    /// <summary>Frees every shard. Their dispatchers must have stopped.</summary>
    public void Leave()
    {
        _leases.Clear();
        owners.Leave(nodes.Self);
    }

    private void Renew()
    {
        foreach (var lease in Leases.Where(lease => lease.IsHandedBack))
        {
            owners.GiveUp(lease.Owned);
            _leases.TryRemove(lease.Owned.Shard, out _);
        }

        var askedAt = realTime();
        var owned = owners.Renew(nodes.Self);
        foreach (var lease in Leases.Where(lease => !owned.Contains(lease.Owned)))
        {
            lease.IsLost = true;
            _leases.TryRemove(lease.Owned.Shard, out _);
        }

        owned.ForEach(each => Keep(each, askedAt));
    }

    private void Share()
    {
        var others = owners.Wishes().FindAll(wish => wish.Node != nodes.Self);
        var shards = owners.All();
        var now = realTime();
        if (_lastRoundAt is null || now - _lastRoundAt > Lease / 2)
        {
            // After an outage every lease has lapsed. Their owners get time to renew them, and keep what they could not journal.
            _inTouchSince = now;
            _waitsUntil = _lastRoundAt is null ? now : now + Lease;
        }

        _lastRoundAt = now;
        _brokerSeenAt = devices.IsConnected ? now : _brokerSeenAt;
        _seesStrangers = others.Select(other => other.Node).Except(nodes.Up).Any();
        var hasBroker = now - _brokerSeenAt < BrokerPatience;
        List<ShardWish> live = [new(nodes.Self, 0, hasBroker), .. others];
        List<string> fit =
            [.. live.Where(each => each.HasBroker || !live.Exists(any => any.HasBroker)).Select(each => each.Node)];
        var wish = new ShardWish(nodes.Self, Spread([.. nodes.Up.Intersect(fit).Order(StringComparer.Ordinal)]), hasBroker);
        owners.Wish(wish);
        foreach (var lease in Leases)
        {
            var shard = lease.Owned.Shard;
            lease.IsAskedFor = now >= _waitsUntil && !wish.Includes(shard) && others.Exists(other => other.Includes(shard));
        }

        var hasUnowned = false;
        foreach (var owner in shards.Where(owner => !owner.IsLive))
        {
            var isWanted = wish.Includes(owner.Shard) && (owner.Node is null || now >= _waitsUntil);
            var isAbandoned = fit.Contains(nodes.Self) && Duration.Min(-owner.LeaseLeft, now - _inTouchSince) >= 2 * Lease;
            var askedAt = realTime();
            if ((isWanted || isAbandoned) && !_leases.ContainsKey(owner.Shard) && owners.Claim(owner.Shard, nodes.Self) is { } owned)
            {
                Keep(owned, askedAt);
            }
            else
            {
                hasUnowned = true;
            }
        }

        _hasUnowned = hasUnowned;
    }

    /// <summary>This server's shards, a bit for each, when they are dealt out in turn.</summary>
    private int Spread(List<string> among) => Enumerable.Range(0, Shards.Count)
        .Where(shard => among.Count > 0 && among[shard % among.Count] == nodes.Self).Sum(shard => 1 << shard);

    private void Keep(Ownership owned, Duration askedAt)
    {
        var lease = _leases.GetValueOrDefault(owned.Shard) ?? new ShardLease(owned, realTime);
        lease.Confirm(askedAt);
        _leases[owned.Shard] = lease;
    }
}
