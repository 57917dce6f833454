using System.Text.Json;
using Hearthflex.Buildings;
using Hearthflex.Formats;
using Hearthflex.Identification;
using Hearthflex.Optimization;
using Hearthflex.Planning;
using Hearthflex.Server.Jobs;
using Hearthflex.Server.Views;
using Hearthflex.Storage;
using Hearthflex.Thermal;
using Hearthflex.Workflows.Modelling;
using Hearthflex.Workflows.Offering;
using Hearthflex.Workflows.Operating;
using Hearthflex.Workflows.Simulating;
using Hearthflex.Workflows.Thermal;

namespace Hearthflex.Tests.Server.Jobs;

public sealed class JobResultTests
{
    private static readonly List<Building> Buildings = [.. Enumerable.Range(0, 4).Select(index => BuildingStock.Make(1, index))];
    private static readonly DayRequest Day = new(new LocalDate(2025, 1, 15), "UTC", new Tariff(), -20);

    private static CancellationToken Cancellation => TestContext.Current.CancellationToken;

    [Theory]
    [MemberData(nameof(Stores.Kinds), MemberType = typeof(Stores))]
    public async Task Models_AreThoseOfThePlainWorkflows(StoreKind kind)
    {
        using var empty = Stores.Of(kind);
        using var store = empty.Open();
        using var files = new Scratch();
        SimulatePortfolio.Run(
            new Scenario { Homes = 6, Seed = 1, Mix = new() { ThermostatShare = 1 } }, files.PathOf(
                "made"), store, null, Cancellation);
        Maintenance.NoteIdentified(store, SystemClock.Instance.GetCurrentInstant());
        Maintenance.NoteThermalFit(store, SystemClock.Instance.GetCurrentInstant());
        await using var rig = new JobRig(store);
        var seenEarly = 0;
        rig.Around = (_, _, work) =>
        {
            work();
            Interlocked.Add(ref seenEarly, store.ThermalModels.All(IdentificationMethod.Auto).Count);
        };
        await rig.Start();
        await rig.Result(rig.Queue.Add(IdentifyJobs.Kind, new IdentifyRequest()));
        await rig.Result(rig.Queue.Add(ThermalJobs.Kind, new ThermalRequest()));
        var (models, fits) = (store.Models.All(IdentificationMethod.Auto), store.ThermalModels.All(IdentificationMethod.Auto));
        Assert.Equal(0, seenEarly);
        Assert.Contains(models.Values, stored => stored is { Model.Status: HomeStatus.Identified, IsOutdated: false });
        Assert.Contains(fits.Values, stored => stored is { Fit.Status: ThermalStatus.Fitted, IsOutdated: false });
        Assert.Equal(
            Identify.Run(store, IdentificationMethod.Auto, cancellation: Cancellation).Select(ModelBytes.Encode),
            store.Homes.All().Select(home => ModelBytes.Encode(models[home.Id].Model)));
        Assert.Equal(
            FitThermal.Run(store, IdentificationMethod.Auto, cancellation: Cancellation).Select(JobJson.Write),
            fits.Keys.Order(StringComparer.Ordinal).Select(home => JobJson.Write(fits[home].Fit)));

        var day = JobJson.Read<SchedulesResult>(
            await rig.Result(
                rig.Get<ScheduleJobs>().Queue(new OffersBody(new DateOnly(2025, 1, 15)), BuildingSource.ThermalModels)));
        var plain = Schedules.Run(
            store, FittedBuildings.Of(store, null), Day with { TemperatureC = null }, SolverKind.Fast, null, Cancellation);
        Assert.Equal(
            plain.Homes.Select(home => (home.Building.Id, home.CostEur)), day.Homes.Select(home => (home.Home, home.CostEur)));
    }

    [Fact]
    public async Task Offers_AreTheSameOnOneNodeAndThree_AndThoseOfThePlainWorkflow()
    {
        var body = new OffersBody(
            Day.Day.ToDateOnly(), Modulation: 2, Payback: 3, TemperatureC: Day.TemperatureC, Buildings: Buildings);
        var found = await On(nodes: 3);
        Assert.Equal(await On(nodes: 1), found);

        var schedules = Schedules.Run(null, Buildings, Day, SolverKind.Fast, null, Cancellation);
        var book = new OfferBook(schedules.Homes, new Product(2, 0, 3), SolverKind.Fast, 1, null, Cancellation);
        var (plain, result) = (new DayOffers(book, null, Cancellation).Periods, JobJson.Read<OffersResult>(found));
        Assert.NotEmpty(result.Warnings);
        Assert.Equal(schedules.Warnings, result.Warnings);
        Assert.Contains(plain, period => period.Decrease.AsynchronousKw > 0);
        Assert.Equal(Leaves(plain.Select(OfferPeriodView.Of)), Leaves(result.Periods), (a, b) => a.ValueKind == JsonValueKind.Number
            ? Math.Abs(a.GetDouble() - b.GetDouble()) < 1e-9 : a.GetRawText() == b.GetRawText());

        async Task<string> On(int nodes)
        {
            using var store = Store.Temporary();
            await using var rig = new JobRig(store, nodes);
            await rig.Start();
            var json = await rig.Result(rig.Get<OfferJobs>().Queue(body, BuildingSource.Given));
            Assert.Equal(nodes, rig.Calls.DistinctBy(call => call.Node).Count());
            return json;
        }
    }

    [Fact]
    public async Task Schedules_ByTheApiAreThoseOfThePlainWorkflow()
    {
        await using var server = await TestServer.Start();
        Assert.Equal(400, (await server.Send("POST schedules", """{"date": "2025-01-15"}""")).Status);
        Assert.Contains("thermostat log", (await server.Job("POST thermal-fit")).GetProperty("error").GetString());
        var buildings = JsonElement.Parse(BuildingsFile.Write(Buildings));
        var list = buildings.ValueKind == JsonValueKind.Array ? buildings : buildings.GetProperty("buildings");
        var job = await server.Job("POST schedules", $$"""{"date": "2025-01-15", "temperatureC": -20, "buildings": {{list}}}""");
        var result = job.GetProperty("result");
        var plain = Schedules.Run(null, Buildings, Day, SolverKind.Fast, null, Cancellation);
        Assert.Equal(plain.Homes.Sum(home => home.CostEur), result.GetProperty("costEur").GetDouble(), 1e-9);
        Assert.Equal(plain.HeatPumpKw(40), result.GetProperty("periods")[40].GetProperty("heatPumpKw").GetDouble(), 1e-9);
    }

    // Each home offers 1 kW with no payback, so half of them hold each of two quarter-hours.
    [Fact]
    public void AsynchronousActivations_OfALargePortfolioAddUp()
    {
        const int Homes = 2 * AsynchronousActivation.MostHomes + 10;
        var none = new TotalOffer([], 0, 0, 0, null, null, 0, null);
        BriefOffer[] home =
            [.. Enumerable.Range(0, 4).Select(i => new BriefOffer(1, [i % 2 == (int)Direction.Increase ? 1 : -1, 0]))];
        var periods = DayOffers.WithAsynchronous(
            [.. Enumerable.Repeat(new OfferPeriod(default, 0, 0, 0, 0, 0, none, none), 2)], Enumerable.Repeat(home, Homes), 2);
        Assert.Equal([Homes / 2, null], periods.Select(period => period.Decrease.AsynchronousKw));
        Assert.Equal([2, 2], AsynchronousActivation.Find([home, home, home, home], 0, 2, Direction.Increase)!.Value.Groups);
    }

    [Theory]
    [InlineData(1)]
    [InlineData(100)]
    [InlineData(20_000)]
    public void Pieces_HoldEachHomeOnce_WithOthersOfItsShard(int count)
    {
        var homes = Pieces.Of(Enumerable.Range(0, count).Select(i => ($"h{i}", $"s{i % 7}", (string?)null)), 25);
        Assert.Equal(
            Enumerable.Range(0, count).Select(i => $"h{i}"), homes.OrderBy(home => home.Place).Select(home => home.Home));
        Assert.All(homes.GroupBy(home => home.Part), part =>
        {
            Assert.Single(part.DistinctBy(home => Shards.Of(home.Home)));
            Assert.InRange(part.Count(), 1, count <= 100 ? 2 : 25);
        });
    }

    private static IEnumerable<JsonElement> Leaves(object value) =>
        (value is JsonElement element ? element : JsonElement.Parse(JobJson.Write(value))) switch
        {
            { ValueKind: JsonValueKind.Array } list => list.EnumerateArray().SelectMany(item => Leaves(item)),
            { ValueKind: JsonValueKind.Object } fields => fields.EnumerateObject().SelectMany(field => Leaves(field.Value)),
            var leaf => [leaf],
        };
}
