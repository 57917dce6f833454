using Hearthflex.Buildings;
using Hearthflex.Optimization;
using Hearthflex.Server.Api;
using Hearthflex.Storage;
using Hearthflex.Workflows.Offering;
using Microsoft.AspNetCore.Http.HttpResults;

namespace Hearthflex.Server.Background;

/// <summary>Queues the search for a day's offers. The job's result is an <see cref="OffersResult"/>.</summary>
internal sealed class OfferJobs(Store store, Jobs jobs)
{
    public const string Kind = "offers";

    /// <param name="buildings">Called in the job, since a large portfolio's take a while to make.</param>
    public Accepted<JobView> Queue(OffersBody body, BuildingSource source, Func<IReadOnlyList<Building>> buildings)
    {
        var service = new Service(body.Modulation, body.Delay, body.Payback, body.Epsilon);
        service.Check();
        if (body.Date.Year is < 1970 or > 2200)
        {
            throw new InputException($"The year {body.Date.Year} is out of range. Give a date between 1970 and 2200.");
        }

        var day = new DayRequest(
            LocalDate.FromDateOnly(body.Date), (store.Settings.Zone ?? DateTimeZone.Utc).Id, new Tariff(body.Tariff),
            body.TemperatureC);
        return jobs.Queue(Kind, (progress, cancellation) =>
        {
            var schedules = Schedules.Run(store, buildings(), day, SolverKind.Fast, share => progress(0.7 * share), cancellation);
            var book = new OfferBook(schedules.Homes, service, SolverKind.Fast, 1, share => progress(0.7 + 0.3 * share), cancellation);
            var periods = new DayOffers(book, schedules.Inputs.Imbalance, cancellation).Periods;
            var request = new OffersRequest(
                body.Date, body.Modulation, body.Delay, body.Payback, body.Epsilon, body.Tariff, body.TemperatureC, body.Group, source,
                schedules.Homes.Count);
            return new OffersResult([.. schedules.Warnings], [.. periods.Select(OfferPeriodView.Of)], request);
        });
    }
}
