using Hearthflex.Server.Nodes;
using Hearthflex.Server.Views;
using Hearthflex.Storage;
using Hearthflex.Workflows.Learning;

namespace Hearthflex.Server.Jobs;

internal sealed class BacktestJobs(Store store, Notifications notifications) : WholeJobs(store, notifications)
{
    public const string Kind = "backtest";

    public override string Name => Kind;

    protected override object Work(StoredJob job, CancellationToken cancellation)
    {
        var result = new Backtest().Run(Store, null, cancellation);
        var events = result.Events.Select(row => new
        {
            row.Event,
            Start = row.Start.View(),
            ForecastReductionKw = row.ForecastReductionKw.View(),
            ReductionKw = row.ReductionKw.View(),
            ForecastReboundPeakKw = row.ForecastReboundPeakKw.View(),
            ReboundPeakKw = row.ReboundPeakKw?.View(),
        });
        return new { result.Reduction, result.ReboundPeak, result.Skipped, Events = events };
    }
}
