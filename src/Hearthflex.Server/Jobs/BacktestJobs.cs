using Hearthflex.Server.Nodes;
using Hearthflex.Server.Views;
using Hearthflex.Storage;
using Hearthflex.Workflows.Learning;

namespace Hearthflex.Server.Jobs;

internal sealed record BacktestedEvent(
    string Event, DateTimeOffset Start, EstimateView ForecastReductionKw, EstimateView ReductionKw,
    EstimateView ForecastReboundPeakKw, EstimateView? ReboundPeakKw);

internal sealed record BacktestView(
    ErrorSummary Reduction, ErrorSummary ReboundPeak, IReadOnlyList<string> Skipped, IReadOnlyList<BacktestedEvent> Events);

internal sealed class BacktestJobs(Store store, Notifications notifications) : WholeJobs(store, notifications)
{
    public const string Kind = "backtest";

    public override string Name => Kind;

    protected override object Work(StoredJob job, CancellationToken cancellation)
    {
        var result = new Backtest().Run(Store, null, cancellation);
        var events = result.Events.Select(row => new BacktestedEvent(
            row.Event, row.Start.View(), row.ForecastReductionKw.View(), row.ReductionKw.View(),
            row.ForecastReboundPeakKw.View(), row.ReboundPeakKw?.View()));
        return new BacktestView(result.Reduction, result.ReboundPeak, result.Skipped, [.. events]);
    }
}
