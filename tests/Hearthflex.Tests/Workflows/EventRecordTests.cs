using Hearthflex.Planning;
using Hearthflex.Series;
using Hearthflex.Server.Hosting;
using Hearthflex.Storage;
using Hearthflex.Tests.Cli;
using Hearthflex.Tests.Server;
using Hearthflex.Workflows.Events;
using Hearthflex.Workflows.Learning;
using Hearthflex.Workflows.Modelling;
using Hearthflex.Workflows.Operating;
using Hearthflex.Workflows.Verifying;

namespace Hearthflex.Tests.Workflows;

/// <summary>Ten homes that draw 2 kW, and 0.5 kW while they are blocked.</summary>
public sealed class EventRecordTests
{
    private static readonly Instant Start = Instant.FromUtc(2025, 2, 3, 17, 0);

    [Theory]
    [InlineData(60)]
    [InlineData(30)]
    public void CancelledEvent_CountsForWhatWasSent(int ranMinutes)
    {
        using var store = Store.Temporary();
        Run(store, ranMinutes, ranMinutes < 60 ? OrderReason.Cancelled : null);
        store.Events.SetStatus("e", EventStatus.Cancelled);

        Assert.Equal(1, Maintenance.Run(store, At(600), TestContext.Current.CancellationToken).Verified);
        Assert.Equal(15 * ranMinutes / 60.0, Assert.Single(Verify.Latest(store)).Result.ReductionKw.Mean, 0.1);
        var lesson = Assert.Single(new EventRecord(store).Verified);
        Assert.Equal(new Interval(Start, At(ranMinutes)), lesson.Event.Window);
        Assert.Equal(15, lesson.ReductionKw.Mean, 0.1);
        Assert.Equal(new Interval(Start, At(ranMinutes + 180)), Assert.Single(Disturbances.ByHome(store)["h0"]));
    }

    [Fact]
    public async Task FinishedEvent_CannotBeCancelled()
    {
        await using var server = await TestServer.Start(new ServerOptions { Clock = new ServerClock(At(61)) });
        Run(server.Store, 60, null);
        Assert.Equal(409, (await server.Send("POST events/e/cancel")).Status);
        Assert.Equal(2, CommandRunner.Capture(["events", "cancel", "e", "--store", server.StorePath]).Code);
        Assert.Equal(EventStatus.Planned, server.Store.Events.Find("e")!.Status);
    }

    [Fact]
    public async Task StoppedEvent_SaysSoEverywhere()
    {
        await using var server = await TestServer.Start(new ServerOptions { Clock = new ServerClock(At(40)) });
        Run(server.Store, 30, OrderReason.AllReleased);
        var shown = await server.Json("GET events/e");
        Assert.Equal(("planned", "stopped"), (shown.GetProperty("status").GetString(), shown.GetProperty("stage").GetString()));
        Assert.Equal("stopped", (await server.Json("GET events")).GetProperty("items")[0].GetProperty("stage").GetString());
        Assert.Contains("Plan it again", (await server.Send("POST events/e/approve")).Text);
        Assert.Contains("stopped", CommandRunner.Capture(["events", "list", "--store", server.StorePath]).Output);
        Assert.Contains("stopped", CommandRunner.Capture(["events", "show", "e", "--store", server.StorePath]).Output);
    }

    [Fact]
    public void Stage_FollowsTheEvent()
    {
        using var store = Store.Temporary();
        Stage StageAt(int minute) => store.Events.Headings("e")[0].StageAt(At(minute));
        store.Events.Save(Event());
        Assert.Equal([Stage.Planned, Stage.Planned], [StageAt(-10), StageAt(90)]);
        Approval.Approve(store, "e", At(-10));
        Assert.Equal([Stage.Approved, Stage.Running, Stage.Ended], [StageAt(-1), StageAt(0), StageAt(60)]);
        StoredEvents.CheckCancellable(store, "e", At(-5));
        StoredEvents.Cancel(store, "e");
        Assert.Equal(Stage.Cancelled, StageAt(0));
        Assert.Empty(store.Events.InEffect());
    }

    private static Instant At(int minute) => Start + Duration.FromMinutes(minute);

    private static FlexEvent Event() => new(
        "e", new Interval(Start, At(60)),
        [.. Enumerable.Range(0, 10).Select(i => new Command($"h{i}", CommandAction.Block, Start, At(60)))],
        [], EventStatus.Planned);

    private static void Run(Store store, int minutes, OrderReason? reason)
    {
        var flexEvent = Event();
        store.Homes.Ensure(flexEvent.Commands.Select(command => command.Home));
        store.Events.Save(flexEvent);
        store.Orders.Save(flexEvent.Commands.Select((command, i) =>
            new Order("e", i, command) { State = OrderState.Done, SentAt = Start, EndedAt = At(minutes) }.Because(reason)));
        Reading[] readings =
        [
            .. Enumerable.Range(-96 * 28, 96 * 28 + 20).Select(quarter =>
                new Reading(At(15 * quarter).ToUnixTimeSeconds(), quarter >= 0 && 15 * quarter < minutes ? 0.5f : 2, 900)),
        ];
        foreach (var command in flexEvent.Commands)
        {
            store.Readings.Save(command.Home, readings);
        }
    }
}
