using Hearthflex.Planning;
using Hearthflex.Series;
using Hearthflex.Verification;
using Hearthflex.Workflows.Events;

namespace Hearthflex.Workflows.Verifying;

/// <summary>A quarter-hour, or the part of it that lies in the event or in its recovery.</summary>
/// <param name="DeliveredKw">The change in the direction asked for, so a rebound is negative.</param>
/// <param name="PromisedKw">
/// The plan's promise, which is for the mean over the event; null in the recovery or with no plan.
/// </param>
internal sealed record SettlementPeriod(
    Instant Start, Instant End, string Phase, double BaselineKw, double MeasuredKw, double DeliveredKw, double? PromisedKw)
{
    public double DeliveredKwh => DeliveredKw * (End - Start).TotalHours;
}

/// <summary>What an event delivered, beside what was planned.</summary>
/// <param name="Revision">Counted from 1; null for a result that is not stored.</param>
/// <param name="IsNew">Whether this run added the revision.</param>
internal sealed record VerifiedEvent(EventDetails Details, Verified Result, int? Revision, bool IsNew)
{
    public string Id => Details.Event.Id;

    /// <summary>The change in the direction asked for.</summary>
    public Numerics.Estimate DeliveredKw => Result.IncreaseKw ?? Result.ReductionKw;

    /// <summary>The plan's forecast less the verified figure, as a share of the latter.</summary>
    public double? ReductionError => Error(Details.Plan?.Forecast.ReductionKw.Mean, Result.ReductionKw.Mean);

    /// <summary>Null too where the meters are coarser than the forecast's five minutes, or the recovery is cut short.</summary>
    public double? ReboundPeakError => Result.AtMeter.Step == Duration.FromMinutes(5) && Result.RecoveryIsComplete
        ? Error(Details.Plan?.Forecast.ReboundPeakKw.Mean, Result.ReboundPeakKw.Mean)
        : null;

    /// <summary>Against the forecast curve's largest mean over the same steps.</summary>
    public double? QuarterHourReboundPeakError => Result.RecoveryIsComplete
        ? Error(
            Details.Plan?.Forecast.Curve.Where(point => Result.Recovery.Contains(point.Time))
                .Chunk((int)Result.AtQuarterHour.Step.TotalMinutes / 5)
                .Max(step => (double?)step.Average(point => point.ChangeKw.Mean)),
            Result.AtQuarterHour.ReboundPeakKw.Mean)
        : null;

    /// <summary>The event and the measured recovery, on the clock's quarter-hours.</summary>
    public IEnumerable<SettlementPeriod> Settlement() =>
        Periods(Result.Event.Window, "event", Details.Plan?.PromisedKw).Concat(Periods(Result.Recovery, "recovery", null));

    private static double? Error(double? forecast, double verified) =>
        verified == 0 ? null : (forecast - verified) / Math.Abs(verified);

    private IEnumerable<SettlementPeriod> Periods(Interval span, string phase, double? promisedKw)
    {
        var quarter = Duration.FromMinutes(15);
        var sign = Result.Event.Direction == Direction.Increase ? -1 : 1;
        for (var start = span.Start; start < span.End; start = start.FloorTo(quarter) + quarter)
        {
            var period = new Interval(start, Instant.Min(span.End, start.FloorTo(quarter) + quarter));
            var baselineKw = Result.BaselineCurveKw.Mean(period);
            var measuredKw = Result.MeasuredCurveKw.Mean(period);
            yield return new SettlementPeriod(
                start, period.End, phase, baselineKw, measuredKw, sign * (baselineKw - measuredKw), promisedKw);
        }
    }
}
