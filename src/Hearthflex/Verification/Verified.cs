using System.Text.Json.Serialization;
using Hearthflex.Numerics;
using Hearthflex.Planning;
using Hearthflex.Series;

namespace Hearthflex.Verification;

/// <summary>What an event delivered. Figures and curves are totals of <see cref="MeasuredHomes"/>.</summary>
public sealed record Verified
{
    [JsonConstructor]
    internal Verified()
    {
    }

    /// <summary>The event that was verified.</summary>
    public required FlexEvent Event { get; init; }

    /// <summary>How the load without the event was estimated.</summary>
    [JsonInclude, JsonRequired]
    internal BaselineKind Baseline { get; init; } = BaselineKind.Auto;

    /// <summary>The baselines tried, with their weights in the result: one, unless the baseline is auto.</summary>
    [JsonInclude, JsonRequired]
    internal IReadOnlyList<BaselinePart> Parts { get; init; } = [];

    /// <summary>How many spans without an event the intervals come from.</summary>
    [JsonInclude, JsonRequired]
    internal int Placebos { get; init; }

    /// <summary>What the homes would have drawn without the event: the mean over its window, in kW.</summary>
    public required Estimate BaselineKw { get; init; }

    /// <summary>The mean over the event's window, in kW; negative where consumption rose.</summary>
    public required Estimate ReductionKw { get; init; }

    /// <summary>The mean increase over the event's window, in kW; null unless the event asked for one.</summary>
    public Estimate? IncreaseKw => Event.Direction == Direction.Increase ? ReductionKw.Negated() : null;

    /// <summary>The change in the direction asked for, as a share of the baseline; null unless that is surely positive.</summary>
    public required Estimate? ShareOfLoad { get; init; }

    /// <summary>
    /// Energy above the baseline from the start of preparation to the event's, in kWh; null with no preparation or no readings of
    /// it.
    /// </summary>
    public required Estimate? PreheatKwh { get; init; }

    /// <summary>At the meters' interval, or 5 minutes if that is longer.</summary>
    [JsonInclude, JsonRequired]
    internal Peaks AtMeter { get; init; } = null!;

    /// <summary>At 15 minutes, or the meters' interval if that is longer.</summary>
    [JsonInclude, JsonRequired]
    internal Peaks AtQuarterHour { get; init; } = null!;

    /// <summary>
    /// The largest excess in <see cref="Recovery"/>, in kW, at the meters' interval or 5 minutes if that is longer.
    /// </summary>
    public Estimate ReboundPeakKw => AtMeter.ReboundPeakKw;

    /// <summary>Net energy above the baseline (below it, after an increase) over <see cref="Recovery"/>, in kWh.</summary>
    public required Estimate ReboundKwh { get; init; }

    /// <summary>
    /// Minutes from the event's end until the rebound's quarter-hour means, having peaked, are down to a tenth of that peak.
    /// </summary>
    public required Estimate ReboundMinutes { get; init; }

    /// <summary>
    /// The part of the recovery that was measured. The rebound's figures cover no more, and are 0 if it is empty.
    /// </summary>
    public required Interval Recovery { get; init; }

    /// <summary>Whether the recovery was measured until 3 hours after the last release.</summary>
    public required bool RecoveryIsComplete { get; init; }

    /// <summary>One of the rebound's figures as it is to be shown: null if none of the recovery was measured.</summary>
    internal Estimate? IfMeasured(Estimate rebound) => Recovery.Duration > Duration.Zero ? rebound : null;

    /// <summary>
    /// The load in kW from 8 hours before the first command until 3 hours after the last release, at the meters' interval.
    /// </summary>
    public required TimeSeries MeasuredCurveKw { get; init; }

    /// <summary>The baseline in kW over the same intervals.</summary>
    public required TimeSeries BaselineCurveKw { get; init; }

    /// <summary>Measured less baseline, in kW; missing after <see cref="Recovery"/>.</summary>
    public required TimeSeries ChangeKw { get; init; }

    /// <summary>The control group scaled to the 8 hours before; null without one.</summary>
    [JsonInclude, JsonRequired]
    internal TimeSeries? ScaledControlKw { get; init; }

    /// <summary>The ids of the commanded homes that had readings.</summary>
    public required IReadOnlyList<string> MeasuredHomes { get; init; }

    /// <summary>Commanded homes that lack readings in the event's window. They count for nothing.</summary>
    public required IReadOnlyList<string> LeftOutHomes { get; init; }

    /// <summary>The control homes that had readings and were in no other event.</summary>
    public required IReadOnlyList<string> ControlHomes { get; init; }

    /// <summary>What weakens the result, in plain words, which may change.</summary>
    public required IReadOnlyList<string> Warnings { get; init; }
}

/// <param name="PlaceboErrorKw">Root mean square error of the window's mean where there was no event.</param>
internal sealed record BaselinePart(string Name, double Weight, double PlaceboErrorKw);

/// <summary>The largest means over a step: in the direction asked for during the event, and against it afterwards.</summary>
internal sealed record Peaks(Duration Step, Estimate DeliveredPeakKw, Estimate ReboundPeakKw);
