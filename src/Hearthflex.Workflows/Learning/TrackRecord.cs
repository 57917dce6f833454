using Hearthflex.Numerics;
using Hearthflex.Storage;
using Hearthflex.Workflows.Verifying;

namespace Hearthflex.Workflows.Learning;

/// <summary>A verified event beside its plan. The forecasts and the promise are null for an event that was imported.</summary>
/// <param name="ReboundPeakKw">Null if none of the recovery was measured.</param>
/// <param name="ReboundError">
/// Over the finest steps that forecast and meters share; null until all the recovery is measured.
/// </param>
internal sealed record TrackedEvent(
    string Event, Instant Start, Estimate? ForecastKw, double? PromisedKw, double DeliveredKw, double? ForecastReboundPeakKw,
    double? ReboundPeakKw, double? ReboundError, bool WasCutShort)
{
    /// <summary>An event that was released early says nothing about its forecast.</summary>
    public bool TestsForecast => ForecastKw is not null && !WasCutShort;

    public bool? KeptPromise => PromisedKw is { } promisedKw ? DeliveredKw >= promisedKw : null;
}

/// <summary>How the plans' own forecasts and promises fared. Unlike a back-test, it forecasts nothing anew.</summary>
/// <param name="Events">In order of start.</param>
internal sealed record TrackRecord(IReadOnlyList<TrackedEvent> Events)
{
    public List<TrackedEvent> Forecast => [.. Events.Where(each => each.TestsForecast)];

    public ErrorSummary Reduction => ErrorSummary.Of([.. Forecast.Select(each => (each.ForecastKw!.Value, each.DeliveredKw))]);

    public int Promises => Events.Count(each => each.KeptPromise is not null);

    public int PromisesKept => Events.Count(each => each.KeptPromise == true);

    /// <summary>The sizes of the errors that are known.</summary>
    public float[] ReboundErrors =>
        [.. Forecast.Select(each => each.ReboundError).OfType<double>().Select(error => (float)Math.Abs(error))];

    public static TrackRecord Of(Store store) => new([.. Verify.Latest(store).Select(each => Tracked(store, each))]);

    private static TrackedEvent Tracked(Store store, VerifiedEvent verified)
    {
        var plan = verified.Details.Plan;
        var result = verified.Result;
        return new TrackedEvent(
            verified.Id, result.Event.Window.Start, verified.Details.ExpectedKw, plan?.PromisedKw, verified.DeliveredKw.Mean,
            plan?.Forecast.ReboundPeakKw.Mean, result.IfMeasured(result.ReboundPeakKw)?.Mean,
            verified.ReboundPeakError ?? verified.QuarterHourReboundPeakError, store.Events.WasCutShort(verified.Id));
    }
}
