using Hearthflex.Optimization;
using Hearthflex.Server.Views;
using Hearthflex.Storage;
using Hearthflex.Workflows.Offering;

namespace Hearthflex.Server.Jobs;

/// <summary>A day's offers. The job's result is an <see cref="OffersResult"/>.</summary>
internal sealed class OfferJobs(Store store, JobQueue queue) : DayJobs(store, queue)
{
    public const string Kind = "offers";

    public override string Name => Kind;

    public override Merged Merge(StoredJob job)
    {
        var (body, source, _) = JobJson.Read<DayJobRequest>(job.Request);
        var total = Sum<Total>(job, (a, b) => new(
            a.Homes + b.Homes, [.. a.Warnings.Union(b.Warnings)],
            [.. a.Periods.Zip(b.Periods, (x, y) => OfferPeriodView.Of(x.Period().Plus(y.Period())))]));
        var homes = Stored.Found(job.Id).Select(JobJson.Read<OfHome>);
        var periods = DayOffers.WithAsynchronous(
            [.. total.Periods.Select(view => view.Period())], homes.Select(home => home.Briefs), body.Modulation);
        var request = new OffersRequest(
            body.Date, body.Modulation, body.Delay, body.Payback, body.Epsilon, body.Tariff, body.TemperatureC,
            body.Group, source,
            total.Homes);
        return new Merged(new OffersResult(
            Warnings(total.Warnings, homes.SelectMany(home => home.Warnings)), [.. periods.Select(OfferPeriodView.Of)], request));
    }

    protected override (object Total, IEnumerable<object> Homes) Work(
        DayJobRequest request, Schedules schedules, Action<double> progress, CancellationToken cancellation)
    {
        var book = new OfferBook(schedules.Homes, request.Product(), SolverKind.Fast, 1, progress, cancellation);
        var offers = new DayOffers(book, schedules.Inputs.Imbalance, cancellation);
        return (
            new Total(schedules.Homes.Count, [.. schedules.Inputs.Warnings], [.. offers.Periods.Select(OfferPeriodView.Of)]),
            schedules.Homes.Select((home, i) => new OfHome([.. schedules.WarningsOf(home)], offers.Briefs?[i] ?? [])));
    }

    private sealed record Total(int Homes, string[] Warnings, OfferPeriodView[] Periods);

    private sealed record OfHome(string[] Warnings, BriefOffer[] Briefs);
}
