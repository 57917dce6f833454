using Hearthflex.Homes;
using Hearthflex.Planning;

namespace Hearthflex.Server.Dispatch;

/// <summary>A home that has been sent something. Durations are uptimes.</summary>
internal sealed class Tracked(string id)
{
    /// <summary>Enough tries to outlast a lease.</summary>
    public const int Releases = 32;

    public string Id => id;

    /// <summary>The home as it was when last commanded, so that it can be released even after it is erased.</summary>
    public Home? Device { get; set; }

    public List<Order> Sent { get; } = [];

    public Order? Running { get; set; }

    public int ReleasesLeft { get; set; }

    public Duration SendsAt { get; set; }

    public Duration GivesUpAt { get; set; }

    public Duration RestsUntil { get; set; }

    /// <summary>The running order's end, which small steps of the clock do not move.</summary>
    public Duration EndsAt { get; set; }

    /// <summary>Until then a command may still be on its way, so a report of release proves nothing.</summary>
    public Duration SettlesAt { get; set; }
}
