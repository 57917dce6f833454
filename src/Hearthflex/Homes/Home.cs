using Hearthflex.Series;

namespace Hearthflex.Homes;

/// <summary>What is known of a home without its readings: place, appliance and contract. Null is "not given".</summary>
/// <param name="Id">Its name, unique within a portfolio.</param>
public sealed record Home(string Id)
{
    internal IReadOnlyList<string> Groups { get; init; } = [];

    internal string? Station { get; init; }

    internal double? Latitude { get; init; }

    internal double? Longitude { get; init; }

    /// <summary>What it is known to heat or cool with.</summary>
    public Appliance? Appliance { get; init; }

    /// <summary>The appliance's rated electric power, in kW.</summary>
    public double? RatedKw { get; init; }

    /// <summary>Null leaves it to be recognised from the readings.</summary>
    internal MeterCovers? MeterCovers { get; init; }

    /// <summary>When its utility keeps the appliance off. Null leaves them to be found in the readings.</summary>
    internal IReadOnlyList<LockPeriod>? LockHours { get; init; }

    /// <summary>The locks that were found in its readings. The store keeps them with its model.</summary>
    internal IReadOnlyList<LockPeriod>? FoundLocks { get; init; }

    internal IReadOnlyList<LockPeriod> Locks => LockHours ?? FoundLocks ?? [];

    /// <summary>How much discomfort the household accepts; medium if not given.</summary>
    public Flexibility? Flexibility { get; init; }

    /// <summary>The contract's limit on how far rooms may drift, in kelvin.</summary>
    public double? MaxDropK { get; init; }

    /// <summary>The contract's limit on one block; two hours if not given.</summary>
    public Duration? MaxBlock { get; init; }

    /// <summary>The daily periods in which it gets no command.</summary>
    public IReadOnlyList<QuietHours> QuietHours { get; init; } = [];

    /// <summary>Whether the household has left the programme, and so gets no command.</summary>
    public bool OptedOut { get; init; }

    /// <summary>
    /// The day on which the household last said "not today", from midnight to midnight in the portfolio's zone.
    /// </summary>
    internal Interval? DayOff { get; init; }

    internal Instant? EnrolledFrom { get; init; }

    internal Instant? EnrolledUntil { get; init; }

    internal string? DeviceProtocol { get; init; }

    internal string? DeviceAddress { get; init; }

    /// <summary>Null if neither protocol nor address is given.</summary>
    internal Device? Device =>
        DeviceProtocol is null
            && DeviceAddress is null ? null : new(DeviceProtocol?.ToLowerInvariant() ?? "", DeviceAddress ?? "");

    internal TimerProof Timer { get; init; }

    internal bool HasTimer => Timer != TimerProof.Failed && Device?.Protocol != Device.ZigbeeWithoutTimer;

    /// <summary>Whether another home names the same device, which only a store of an early release allows.</summary>
    internal bool SharesDevice { get; init; }

    /// <summary>Whether the household has agreed to a device that cannot end a block by itself.</summary>
    internal bool AcceptsNoTimer { get; init; }

    /// <summary>Whether the household accepts a command throughout this window.</summary>
    internal bool IsAvailable(Interval window, DateTimeZone zone) =>
        !OptedOut && DayOff?.Overlaps(window) != true && IsEnrolledThroughout(window)
        && !QuietHours.Any(quiet => quiet.Overlaps(window, zone));

    internal bool IsEnrolledThroughout(Interval window) =>
        (EnrolledFrom is not { } from || from <= window.Start) && (EnrolledUntil is not { } until || window.End <= until);
}
