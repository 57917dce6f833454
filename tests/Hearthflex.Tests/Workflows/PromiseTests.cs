using Hearthflex.Forecasting;
using Hearthflex.Planning;
using Hearthflex.Storage;
using Hearthflex.Tests.Server.OpenAdr;
using Hearthflex.Workflows.Events;
using Hearthflex.Workflows.Modelling;
using Hearthflex.Workflows.Operating;
using static Hearthflex.Tests.Server.OpenAdr.VenScene;

namespace Hearthflex.Tests.Workflows;

/// <summary>What an approved event means for the plans and spares that come after it.</summary>
public sealed class PromiseTests : IDisposable
{
    private readonly VenScene _scene = new();

    private Store Store => _scene.Store;

    public void Dispose() => _scene.Dispose();

    [Fact]
    public void Plan_WhoseReboundFallsInAnApprovedEvent_IsRefusedUnlessForced()
    {
        Run(Plan("sold", 0, 30));
        Approval.ByPerson(Store, "sold", _scene.Now);
        var earlier = Plan("earlier", -30, 0);
        var refusal = Assert.Throws<CannotMeetException>(() => Run(earlier));
        Assert.Equal("approved-promise", refusal.Limit);
        Assert.Contains(Run(earlier with { IsForced = true }).Plan!.Warnings, warning => warning.OnCommandLine().Contains("approved event sold"));
        Approval.ByPerson(Store, "earlier", _scene.Now);
        Assert.True(Store.Orders.Has("earlier"));
    }

    [Fact]
    public void Approval_OfAPlanThatUndercutsOneApprovedSince_IsRefused()
    {
        Run(Plan("sold", 0, 30));
        Run(Plan("earlier", -30, 0));
        Approval.ByPerson(Store, "sold", _scene.Now);
        Assert.Throws<CannotMeetException>(() => Approval.ByPerson(Store, "earlier", _scene.Now));
        Assert.False(Store.Orders.Has("earlier"));
    }

    [Fact]
    public void Plan_ThatAddsToAnApprovedRebound_KeepsItsLimit()
    {
        Run(AtItsLimit());
        Approval.ByPerson(Store, "sold", _scene.Now);
        Assert.Contains("past its limit", Assert.Throws<CannotMeetException>(() => Run(Plan("beside", 0, 60))).Message);
    }

    [Fact]
    public void StoppedEvent_CanBePlannedAgain()
    {
        var all = Plan("first", 0, 30, targetKw: null);
        var first = Run(all);
        Approval.ByPerson(Store, "first", _scene.Now);
        Store.Orders.ReleaseAll();
        Assert.Contains(StoredEvents.Stopped, StoredEvents.Review(Store, "first", _scene.Now).Plan!.Warnings);
        Assert.Equal(first.Event.Commands, Run(all with { Id = "again" }).Event.Commands);
    }

    [Fact]
    public void CancelledEvent_LeavesItsHomesTheirRest()
    {
        var commands = Run(Plan("first", 0, 60, targetKw: null)).Event.Commands;
        Store.Orders.Save(commands.Select((command, i) =>
            new Order("first", i, command) { State = OrderState.Done, SentAt = command.From, EndedAt = command.Until }));
        Store.Events.SetStatus("first", EventStatus.Cancelled);
        Assert.Equal("earlier-events", Assert.Throws<CannotMeetException>(() => Run(Plan("next", 70, 100, targetKw: 15))).Limit);
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void Spares_KeepTheReboundLimit(bool isTight)
    {
        var plan = AtItsLimit();
        var limitKw = plan.Request.MaxReboundKw;
        plan = isTight ? plan : plan with { Request = plan.Request with { MaxReboundKw = 1000 } };
        var flexEvent = Run(plan).Event;
        Approval.ByPerson(Store, "sold", _scene.Now);

        // Homes that leave midway rebound all the same, and their spares' rebound comes on top.
        var now = Start + Duration.FromMinutes(30);
        var lost = Store.Orders.Of("sold")
            .ConvertAll(order => order with { State = OrderState.Done, SentAt = Start, ConfirmedAt = Start, EndedAt = now });
        Store.Orders.Save(lost);
        Spares.Add(Store, "sold", lost, (_, _) => true, now);

        var orders = Store.Orders.Of("sold");
        var sent = flexEvent with
        {
            Commands = orders.ConvertAll(order => order.Command with { Until = order.EndedAt ?? order.Command.Until }),
        };
        var peakKw =
            Forecaster.Replay(new Portfolio(Store).During(flexEvent.Window), sent, plan.Request.Event, 5).ReboundPeakKw.P90;
        Assert.Equal(isTight, peakKw <= limitKw);
        Assert.True(isTight || orders.Exists(order => order.IsSpare));
    }

    private static PlanEvent Plan(string id, int from, int until, double? targetKw = 4) => new(
        new PlanRequest(new ForecastRequest(Minutes(from, until)))
        {
            TargetKw = targetKw,
            Release = Release.Together,
            ControlShare = 0,
        })
    {
        Id = id,
    };

    /// <summary>An hour whose rebound limit is just above what it promises.</summary>
    private PlanEvent AtItsLimit()
    {
        var plan = Plan("sold", 0, 60);
        var limitKw = Run(plan with { DryRun = true }).Plan!.PromisedReboundKw + 0.01;
        return plan with { Request = plan.Request with { MaxReboundKw = limitKw } };
    }

    private EventDetails Run(PlanEvent plan) => plan.Run(Store, TestContext.Current.CancellationToken);
}
