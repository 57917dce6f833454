using Hearthflex.Storage;

namespace Hearthflex.Server.Dispatch;

/// <summary>What this server knows of a shard that it claimed. The thread that renews and the one that ticks share it.</summary>
/// <param name="realTime">Time since some start, from a clock that is never set and never runs fast.</param>
internal sealed class ShardLease(Ownership owned, Func<Duration> realTime)
{
    /// <summary>This server stops commanding that long before another may begin.</summary>
    private static readonly Duration Margin = Duration.FromSeconds(2);

    private long _confirmedUntilTicks = long.MinValue;
    private volatile bool _isLost, _isAskedFor, _isHandedBack;

    public Ownership Owned => owned;

    public bool IsConfirmed => !_isLost && realTime().BclCompatibleTicks < Volatile.Read(ref _confirmedUntilTicks);

    /// <summary>Whether another server has claimed it.</summary>
    public bool IsLost { get => _isLost; set => _isLost = value; }

    /// <summary>Whether it should go to another server, once all is journalled.</summary>
    public bool IsAskedFor { get => _isAskedFor; set => _isAskedFor = value; }

    /// <summary>Whether its dispatcher has stopped for good, so that it can be given up.</summary>
    public bool IsHandedBack { get => _isHandedBack; set => _isHandedBack = value; }

    /// <param name="askedAt">From before the store was asked, since the answer may have been long on its way.</param>
    public void Confirm(Duration askedAt) =>
        Volatile.Write(ref _confirmedUntilTicks, (askedAt + OwnerStore.Lease - Margin).BclCompatibleTicks);
}
