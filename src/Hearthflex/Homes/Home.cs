using Hearthflex.Series;

namespace Hearthflex.Homes;

/// <summary>What is known of a home without its readings: place, appliance and contract. Null is "not given".</summary>
internal sealed record Home(string Id)
{
    public IReadOnlyList<string> Groups { get; init; } = [];

    public string? Station { get; init; }

    public double? Latitude { get; init; }

    public double? Longitude { get; init; }

    public Appliance? Appliance { get; init; }

    public double? RatedKw { get; init; }

    public Flexibility? Flexibility { get; init; }

    /// <summary>The contract's limit on how far rooms may drift.</summary>
    public double? MaxDropK { get; init; }

    /// <summary>The contract's limit on one block.</summary>
    public Duration? MaxBlock { get; init; }

    public IReadOnlyList<QuietHours> QuietHours { get; init; } = [];

    public bool OptedOut { get; init; }

    /// <summary>The day on which the household last said "not today", from midnight to midnight in the portfolio's zone.</summary>
    public Interval? DayOff { get; init; }

    public Instant? EnrolledFrom { get; init; }

    public Instant? EnrolledUntil { get; init; }

    public string? DeviceProtocol { get; init; }

    public string? DeviceAddress { get; init; }

    /// <summary>Whether the household has agreed to a device that cannot end a block by itself.</summary>
    public bool AcceptsNoTimer { get; init; }

    /// <summary>Whether the household accepts a command throughout this window.</summary>
    public bool IsAvailable(Interval window, DateTimeZone zone) =>
        !OptedOut && DayOff?.Overlaps(window) != true && IsEnrolledThroughout(window)
        && !QuietHours.Any(quiet => quiet.Overlaps(window, zone));

    public bool IsEnrolledThroughout(Interval window) =>
        (EnrolledFrom is not { } from || from <= window.Start) && (EnrolledUntil is not { } until || window.End <= until);
}
