using Hearthflex.Buildings;
using Hearthflex.Server.Access;
using Hearthflex.Server.Jobs;
using Hearthflex.Server.Views;
using Hearthflex.Storage;
using Hearthflex.Workflows.Offering;
using Microsoft.AspNetCore.Http.HttpResults;

namespace Hearthflex.Server.Api;

/// <summary>Long work, which answers with a job, and the records of what was done.</summary>
internal static class WorkRoutes
{
    public static void Map(RouteGroupBuilder api)
    {
        var work = api.MapGroup("").WithTags("Work");
        work.MapPost("/identify", Identification).Needs(Role.Operator).WithSummary("Fit every home");
        work.MapPost("/thermal-fit", ThermalFit).Needs(Role.Operator).WithSummary("Fit every home that has a thermostat log");
        work.MapPost("/schedules", Scheduling).Needs(Role.Operator).WithSummary("Find each building's cheapest comfortable day");
        work.MapPost("/learn", Learning).Needs(Role.Operator).WithSummary("Learn from the verified events");
        work.MapPost("/backtest", (JobQueue jobs) => JobQueue.Answer(jobs.Add(BacktestJobs.Kind, new { }))).Needs(Role.Operator)
            .WithSummary("Forecast each event from earlier data alone");
        work.MapPost("/offers", Offers).Needs(Role.Operator).WithSummary("Find a day's offers");
        work.MapGet("/jobs", (JobQueue jobs) => jobs.All()).Needs(Role.Viewer)
            .WithSummary("The latest jobs, without their results");
        work.MapGet("/jobs/{id}", (string id, JobQueue jobs) => jobs.Find(id)).Needs(Role.Viewer)
            .WithSummary("A job's progress, and its result once it is done");
        work.MapPost("/jobs/{id}/cancel", (string id, JobQueue jobs) => jobs.Cancel(id)).Needs(Role.Operator)
            .WithSummary("End a job that is not done, so that those behind it run");
        work.MapGet("/audit", (Store store, long? after, int? limit) => Wire.Page(
                store.Audit.After(after ?? 0, Wire.Limit(limit) + 1), limit, entry => $"{entry.Number}",
                entry => new AuditView(entry.Number, entry.Time.View(), entry.Who, entry.What, entry.Outcome)))
            .Needs(Role.Admin).WithSummary("Who did what");
    }

    private static Accepted<JobView> Identification(JobQueue jobs, string? group) =>
        JobQueue.Answer(jobs.Add(IdentifyJobs.Kind, new IdentifyRequest(group)));

    private static Accepted<JobView> ThermalFit(JobQueue jobs, string? group) =>
        JobQueue.Answer(jobs.Add(ThermalJobs.Kind, new ThermalRequest(group)));

    private static Accepted<JobView> Learning(JobQueue jobs) => JobQueue.Answer(jobs.Add(LearnJobs.Kind, new { }));

    private static Accepted<JobView> Scheduling(SchedulesBody body, Store store, ScheduleJobs jobs) => Queue(
        new OffersBody(
            body.Date, Tariff: body.Tariff, TemperatureC: body.TemperatureC, Group: body.Group, Buildings: body.Buildings),
        store, jobs);

    private static Accepted<JobView> Offers(OffersBody body, Store store, OfferJobs jobs) => Queue(body, store, jobs);

    private static Accepted<JobView> Queue(OffersBody body, Store store, DayJobs jobs)
    {
        // Of the thermal models one is enough to tell that the job has work; a large portfolio's take a while to make.
        var buildings = body.Buildings ?? [FittedBuildings.Each(store, body.Group).First()];
        if (buildings.Count == 0 || buildings.Contains(null))
        {
            throw new InputException("Give one building or more, or none for those of the thermal models.");
        }

        buildings.ToList().ForEach(BuildingCheck.Check);
        return JobQueue.Answer(jobs.Queue(body, body.Buildings is null ? BuildingSource.ThermalModels : BuildingSource.Given));
    }
}
