using Hearthflex.Broadcast;
using Hearthflex.Homes;
using Hearthflex.Planning;
using Hearthflex.Server.Demo.Relays;
using Hearthflex.Server.Devices;
using Hearthflex.Server.Dispatch;
using Hearthflex.Server.OpenAdr;
using Hearthflex.Storage;
using Hearthflex.Tests.Cli;
using Hearthflex.Validation.Dispatch;
using Hearthflex.Workflows.Events;
using Hearthflex.Workflows.Operating;

namespace Hearthflex.Tests.Workflows;

/// <summary>Each kind of home and each origin of an event, all the way round the loop.</summary>
public sealed class LoopTests : IClock, IDisposable
{
    private const string Window = "--start 2025-01-20T17:00 --duration 1h";
    private const string Activate = "--temperature 2 --tariff flat --activate 17:00 --direction";

    private static readonly Instant Start = Instant.FromUtc(2025, 1, 20, 17, 0), Before = Start - Duration.FromMinutes(15);

    private readonly CommandRunner _cli = new();
    private readonly Store _store;
    private Instant _now = Before;

    public LoopTests() => _store = Store.OpenOrCreate(_cli.Files.PathOf("store.db"));

    public Instant GetCurrentInstant() => _now;

    public void Dispose()
    {
        _store.Dispose();
        _cli.Dispose();
    }

    [Theory]
    [InlineData("meter", "Plan")]
    [InlineData("meter", "OpenAdr")]
    [InlineData("thermostat", "Plan")]
    [InlineData("thermostat", "Setpoint")]
    [InlineData("thermostat", "Offer")]
    [InlineData("building", "Offer")]
    public void Event_IsDispatchedVerifiedAndLearntFrom(string kind, string name)
    {
        var origin = Enum.Parse<Origin>(name);
        AddHomes(kind);
        Propose(kind, origin);
        var details = Assert.Single(StoredEvents.List(_store));
        var id = details.Event.Id;
        Assert.Equal(origin, details.Origin);

        Approval.ByPerson(_store, id, _now);
        Dispatch(details.Event);
        Assert.Equal(details.Event.Commands, _store.Orders.Of(id).OrderBy(order => order.Number).Select(order => order.Command));
        Assert.All(_store.Orders.Of(id), order => Assert.Equal((OrderState.Done, null), (order.State, order.Reason)));

        var trueKw = _cli.Json($"simulate event {id} --import").GetProperty("reductionKw").GetDouble();
        _cli.Text($"verify {id}");
        var verified = Assert.Single(Hearthflex.Workflows.Learning.TrackRecord.Of(_store).Events);
        Assert.InRange(verified.DeliveredKw / trueKw, 0.5, 1.5);
        Assert.InRange(verified.ForecastKw!.Value.Mean / trueKw, 0.5, 1.5);

        var learnt = _cli.Json("learn");
        Assert.Equal(1, (origin == Origin.Offer ? learnt.GetProperty("offers") : learnt).GetProperty("events").GetInt32());
        Assert.Equal(
            id, Assert.Single(_cli.Json("backtest").GetProperty("events").EnumerateArray()).GetProperty("event").GetString());
    }

    [Fact]
    public void SteeredGroup_IsLeftOut_AndItsPeriodIsVerified()
    {
        AddHomes("meter");
        var steered = _store.Homes.All().Take(10).Select(home => home with { Groups = ["north"] }).ToList();
        _store.Homes.Save(steered);
        var earlier = _cli.Json("plan --start 2025-01-22T17:00 --duration 1h").GetProperty("event").GetString()!;
        _store.Orders.Save(
            [new Order("approved", 0, new(steered[0].Id, CommandAction.Block, Start, Start + Duration.FromHours(1)))]);
        SteeredGroup.Set(_store, "north");
        Assert.Equal(OrderReason.Steered, _store.Orders.Of("approved")[0].Reason);
        Assert.Throws<ConflictException>(() => Approval.ByPerson(_store, earlier, _now));
        var commanded = _cli.Json($"plan {Window} --dry-run").GetProperty("commands").EnumerateArray()
            .Select(command => command.GetProperty("home").GetString()).ToList();
        Assert.NotEmpty(commanded);
        Assert.Empty(commanded.Intersect(steered.Select(home => home.Id)));

        // Two steps of training, an hour's decrease, and a step at rest.
        var first = Start.ToUnixTimeSeconds() / HomeRule.StepSeconds;
        var log = new SteeringLog(SteeringState.Steering,
            [.. Enumerable.Range(-2, 15).Select(i => new SteeredStep(first + i, i < 12 ? -8 : 0, i < 0 ? null : -7, 0, -2))]);
        SteeredPeriods.Record(_store, log with { Steps = [.. log.Steps.Take(8)] }, first + 6);
        Assert.Single(_store.Events.All());
        SteeredPeriods.Record(_store, log, first + 13);
        SteeredPeriods.Record(_store, log, first + 14);

        var period = Assert.Single(StoredEvents.List(_store), each => each.Origin == Origin.Steering);
        Assert.Equal(new Interval(Start, Start + Duration.FromHours(1)), period.Event.Window);
        Assert.Equal((10, 8, 7), (period.TreatedHomes, period.Plan!.PromisedKw, period.ExpectedKw!.Value.Mean));
        _cli.Text($"simulate event {period.Event.Id} --import");
        Assert.Equal(1, Maintenance.Run(_store, Start + Duration.FromDays(1), TestContext.Current.CancellationToken).Verified);
    }

    [Fact]
    public void SetpointEvent_LeavesOutHomesWhoseContractForbidsIt()
    {
        AddHomes("thermostat");
        Assert.False(Maintenance.WantsThermalFit(_store, _now));
        var homes = _store.Homes.All();
        _store.Homes.Save([homes[0] with { MaxDropK = 0.5 }, homes[1] with { MaxBlock = Duration.FromMinutes(30) }]);
        Propose("thermostat", Origin.Setpoint);

        var commands = _store.Events.All()[0].Commands;
        Assert.All(commands, command => Assert.Equal(-1, command.ChangeK));
        Assert.DoesNotContain(commands, command => command.Home == homes[0].Id || command.Home == homes[1].Id);

        // The warnings name the homes that were left out.
        _store.Erase(homes[0].Id);
        Assert.DoesNotContain(Stores.Dump(_store), row => row.Contains(homes[0].Id, StringComparison.Ordinal));

        _cli.Import("thermostat", $"home,time,mode,indoor_c,hvac_kw\n{homes[1].Id},2025-01-20T12:00Z,heat,20,1\n"
            + $"{homes[1].Id},2025-01-20T12:05Z,heat,20,1\n");
        Assert.True(Maintenance.WantsThermalFit(_store, _now));
    }

    [Fact]
    public void Activation_DoesNotBringAnErasedHomeBack()
    {
        AddHomes("building");
        _cli.Text($"offers --buildings @houses.json --date 2025-01-20 {Activate} increase");
        var details = StoredEvents.List(_store)[0];
        Assert.Equal(details.Plan!.ModelledKw!.Value, details.ExpectedKw!.Value.Mean, 1e-3);
        Assert.Contains("can add at least", _cli.Text($"events show {details.Event.Id}"));

        var home = details.Event.Commands[0].Home;
        _store.Erase(home);
        Assert.Contains("erased", _cli.Refusal($"offers --buildings @houses.json --date 2025-01-21 {Activate} increase"));
        Assert.DoesNotContain(Stores.Dump(_store), row => row.Contains(home, StringComparison.Ordinal));
    }

    [Fact]
    public void Approve_OnTheCommandLine_MakesTheOrders()
    {
        AddHomes("building");
        var id = _cli.Json($"offers --buildings @houses.json --date 2100-01-20 {Activate} increase").GetProperty("event")
            .GetString()!;
        var approved = _cli.Json($"events approve {id}");
        Assert.Equal(
            ("offer", "approved"), (approved.GetProperty("origin").GetString(), approved.GetProperty("stage").GetString()));
        Assert.Equal(_store.Events.Find(id)!.Commands.Count, _store.Orders.Of(id).Count);
    }

    [Fact]
    public void OfferDelivery_WeighsAnExactOfferAgainstThePrior()
    {
        // Precisions of 16 and 400/9 give (16 + 0.5 × 400/9) / (16 + 400/9) = 344/544.
        var learnt = Hearthflex.Learning.OfferDelivery.Learn([(10, Hearthflex.Numerics.Estimate.Normal(5, 0))]);
        Assert.Equal(344.0 / 544, learnt.Share.Mean, 1e-9);
    }

    private void AddHomes(string kind)
    {
        if (kind == "building")
        {
            _cli.Text("simulate buildings --homes 4 --out @houses.json");
            _store.Homes.Ensure(
                Hearthflex.Formats.BuildingsFile.Read(_cli.Files.PathOf("houses.json")).Select(building => building.Id));
        }
        else
        {
            var homes = kind == "meter" ? "--homes 40 --shares thermostat=0" : "--homes 16 --shares thermostat=1";
            _cli.Text($"simulate portfolio {homes} --days 14 --seed 1 --zone UTC --out @sim --import");
            _cli.Text("identify");
        }

        if (kind == "thermostat")
        {
            Assert.True(Maintenance.WantsThermalFit(_store, _now));
            _cli.Text("thermal fit");
        }

        _store.Homes.Save(
            [.. _store.Homes.All().Select(home => home with { DeviceProtocol = Device.Native, DeviceAddress = home.Id })]);
    }

    private void Propose(string kind, Origin origin)
    {
        if (origin == Origin.OpenAdr)
        {
            var vtnEvent = new VtnEvent("e", "p", Before.ToDateTimeOffset(), Before.ToDateTimeOffset());
            var window = new Interval(Start, Start + Duration.FromHours(1));
            var signal = new Signal(vtnEvent, new VtnProgram("p"), window, SignalKind.ReductionKw, 1000);
            new SignalPlanner(_store, "e").Plan(signal, _now, TestContext.Current.CancellationToken);
            return;
        }

        _cli.Text(origin switch
        {
            Origin.Plan => $"plan {Window}",
            Origin.Setpoint => $"thermal shed {Window} --setpoint-change 1K --activate",
            _ => $"offers {(kind == "building" ? "--buildings @houses.json" : "")} --date 2025-01-20 {Activate} decrease",
        });
    }

    private void Dispatch(FlexEvent flexEvent)
    {
        var network = new SimulatedNetwork(() => _now);
        foreach (var home in _store.Homes.All())
        {
            network.Add(new SimulatedController(home.Id, home.Id));
        }

        var dispatcher = new Dispatcher(_store, network, this, () => _now - Before);
        for (; _now < flexEvent.Commanded().End + Duration.FromMinutes(5); _now += Duration.FromSeconds(10))
        {
            dispatcher.Tick();
        }
    }
}
