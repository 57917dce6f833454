using Hearthflex.Numerics;
using Hearthflex.Planning;
using Hearthflex.Verification;
using Hearthflex.Workflows.Verifying;
using static Hearthflex.Reports.Words;

namespace Hearthflex.Reports.Sections;

/// <param name="Value">Null if it could not be measured.</param>
/// <param name="ForecastError">A share of the verified value.</param>
internal sealed record VerifiedFigure(string Name, Estimate? Value, string Unit, double? ForecastError = null);

/// <summary>A verified event in words, for its report and the terminal alike.</summary>
internal static class VerifiedWords
{
    public static string Heading(VerifiedEvent one, DateTimeZone zone)
    {
        var kept = one.Revision is { } revision
            ? $"{(one.IsNew ? "new" : "stored")} revision {revision}"
            : "one group, not stored";
        return $"Event {one.Id} · {kept} · {Day(one.Result.Event.Window.Start, zone)} · times in {zone.Id}";
    }

    public static string Answer(VerifiedEvent one, DateTimeZone zone)
    {
        var result = one.Result;
        var window = one.Result.Event.Window;
        return $"{Count(result.MeasuredHomes.Count, "home")} drew {Kw(Math.Abs(result.ReductionKw.Mean))} "
            + $"{(result.ReductionKw.Mean < 0 ? "more" : "less")} than the baseline "
            + $"from {Clock(window.Start, zone)} to {Clock(window.End, zone)}"
            + (one.Details.Plan is { } plan ? $", against a promise of {EventWords.Reduction(plan)} less." : ".")
            + (result.ReductionKw is { P10: < 0, P90: > 0 } ? " That is within the baseline's own error." : "");
    }

    public static string Answer(IReadOnlyList<VerifiedEvent> events)
    {
        // The same event comes several times in its history, where its latest revision counts.
        var latest = events.Reverse().DistinctBy(one => one.Id).ToList();
        var kwh = latest.Sum(one => one.DeliveredKw.Mean * one.Result.Event.Window.Duration.TotalHours);
        return latest.Count == 0
            ? "No event has been verified." : $"{Count(latest.Count, "event")} delivered {Number(kwh)}\u00A0kWh in all.";
    }

    public static IEnumerable<VerifiedFigure> Figures(VerifiedEvent one)
    {
        var result = one.Result;
        var name = one.Result.Event.Direction == Direction.Increase ? "Increase" : "Reduction";
        var steps = new (Peaks Peaks,
            double? Error)[] { (result.AtMeter, one.ReboundPeakError), (result.AtQuarterHour, one.QuarterHourReboundPeakError) }
            .DistinctBy(step => step.Peaks.Step).ToList();
        VerifiedFigure?[] figures =
        [
            new(name, one.DeliveredKw, "kW", one.ReductionError),
            new("Baseline", result.BaselineKw, "kW"),
            result.ShareOfLoad is { } share
                ? new("Share of the load", new(100 * share.Mean, 100 * share.P10, 100 * share.P90), "%") : null,
            .. steps.Select(
                step => new VerifiedFigure($"{name} peak, {Length(step.Peaks.Step)}", step.Peaks.DeliveredPeakKw, "kW")),
            .. steps.Select(step => new VerifiedFigure(
                $"Rebound peak, {Length(step.Peaks.Step)}", result.IfMeasured(step.Peaks.ReboundPeakKw), "kW", step.Error)),
            new("Rebound energy", result.IfMeasured(result.ReboundKwh), "kWh"),
            new("Rebound duration", result.IfMeasured(result.ReboundMinutes), "min"),
            result.PreheatKwh is { } kwh ? new("Pre-heating", kwh, "kWh") : null,
        ];
        return figures.OfType<VerifiedFigure>();
    }

    public static string Method(VerifiedEvent one)
    {
        var result = one.Result;
        var parts = result.Parts.Where(part => part.Weight >= 0.005).OrderByDescending(part => part.Weight)
            .Select(part => $"{Percent(part.Weight)} {part.Name}");
        var blend = result.Baseline.Method == BaselineMethod.Auto ? $" ({string.Join(", ", parts)})" : "";
        return $"Baseline: {result.Baseline.Name}{blend}, tested on {Count(result.Placebos, "period")} without an event. "
            + $"Control group: {Count(result.ControlHomes.Count, "home")}.";
    }
}
