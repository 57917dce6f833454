using Hearthflex.Server.Views;
using Hearthflex.Storage;
using Hearthflex.Workflows.Offering;

namespace Hearthflex.Server.Jobs;

/// <summary>Each building's cheapest day. The job's result is a <see cref="SchedulesResult"/>.</summary>
internal sealed class ScheduleJobs(Store store, JobQueue queue) : DayJobs(store, queue)
{
    public const string Kind = "schedules";

    public override string Name => Kind;

    public override Merged Merge(StoredJob job)
    {
        var body = JobJson.Read<DayJobRequest>(job.Request).Body;
        var total = Sum<Total>(job, (a, b) => new(
            a.Homes + b.Homes, a.CostEur + b.CostEur, a.HeatPumpKwh + b.HeatPumpKwh, [.. a.Warnings.Union(b.Warnings)],
            [.. a.Periods.Zip(b.Periods, (x, y) => x with { HeatPumpKw = x.HeatPumpKw + y.HeatPumpKw })]));
        var homes = Stored.Found(job.Id).Select(JobJson.Read<OfHome>);
        var warnings = Warnings(total.Warnings, homes.SelectMany(home => home.Warnings));
        if (total.Homes > MostListed)
        {
            warnings.Add(
                $"The totals are of {total.Homes} homes, but only the first {MostListed} are listed. "
                + $"Ask for a group to see others.");
        }

        return new Merged(new SchedulesResult(
            body.Date, body.Tariff, total.CostEur, total.HeatPumpKwh, warnings,
            [.. homes.Take(MostListed).Select(home => home.View)],
            total.Periods));
    }

    protected override (object Total, IEnumerable<object> Homes) Work(
        DayJobRequest request, Schedules schedules, Action<double> progress, CancellationToken cancellation)
    {
        var homes = schedules.Homes;
        var first = schedules.Homes[0];
        var periods = Enumerable.Range(0, schedules.Quarters).Select(
            t => new SchedulePeriodView(
                first.TimeAt(t).View(), schedules.HeatPumpKw(t), first.Schedule.Problem.Quarters[t].Price.BuyEurMwh));
        return (
            new Total(
                homes.Count, homes.Sum(home => home.CostEur), homes.Sum(home => home.HeatPumpKwh), [.. schedules.Inputs.Warnings],
                [.. periods]),
            homes.Select(home => new OfHome([.. schedules.WarningsOf(home)], ScheduledHomeView.Of(home))));
    }

    private sealed record Total(int Homes, double CostEur, double HeatPumpKwh, string[] Warnings, SchedulePeriodView[] Periods);

    private sealed record OfHome(string[] Warnings, ScheduledHomeView View);
}
