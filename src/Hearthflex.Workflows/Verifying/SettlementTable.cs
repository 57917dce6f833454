namespace Hearthflex.Workflows.Verifying;

/// <summary>What was delivered in each quarter-hour, as the settlement file has it.</summary>
internal static class SettlementTable
{
    public static readonly string[] Header =
    [
        "event", "revision", "baseline", "direction", "phase", "start", "end",
        "baseline_kw", "measured_kw", "delivered_kw", "delivered_kwh", "promised_kw",
    ];

    public static IEnumerable<object?[]> Rows(VerifiedEvent one) => one.Settlement().Select(period => new object?[]
    {
        one.Id, one.Revision, one.Result.Baseline.Name, one.Result.Event.Direction, period.Phase, period.Start, period.End,
        Round(period.BaselineKw), Round(period.MeasuredKw), Round(period.DeliveredKw), Round(period.DeliveredKwh),
        Round(period.PromisedKw),
    });

    private static double? Round(double? value) => value is { } known ? Math.Round(known, 3) + 0.0 : null;
}
