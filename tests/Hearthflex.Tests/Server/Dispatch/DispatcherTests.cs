using Hearthflex.Planning;
using Hearthflex.Server.Dispatch;
using Hearthflex.Validation.Dispatch;
using Hearthflex.Workflows.Events;

namespace Hearthflex.Tests.Server.Dispatch;

public sealed class DispatcherTests : IDisposable
{
    private readonly DispatchRig _rig = new(Relays.Home("a"), Relays.Home("b"));

    public void Dispose() => _rig.Dispose();

    private string BlockedAt(double minute)
    {
        _rig.RunTo(minute);
        return string.Concat(((string[])["a", "b"]).Where(_rig.Relays.IsBlocked));
    }

    [Fact]
    public void Order_HoldsItsRelayFromStartToEnd()
    {
        _rig.Approve("e", 5, 45, "a");
        Assert.Equal("", BlockedAt(5));
        Assert.All(Enumerable.Range(6, 39), minute => Assert.Equal("a", BlockedAt(minute)));
        Assert.Equal(("", ""), (BlockedAt(45), BlockedAt(46)));
        Assert.Equal((OrderState.Done, null), _rig.Outcome("e"));
        Assert.Empty(_rig.Lost);
    }

    [Fact]
    public void Order_InTheRestAfterALock_IsNotSent()
    {
        _rig.Approve("e", 0, 20, "a", "b");
        var start = DispatchRig.Start.InZone(_rig.Store.Settings.ZoneOrUtc).TimeOfDay;
        _rig.Store.Homes.Save([Relays.Home("a") with { LockHours = [new(start.PlusMinutes(-135), start.PlusMinutes(-15))] }]);
        Assert.Equal("b", BlockedAt(2));
        Assert.Contains(_rig.Store.Orders.Of("e"), order => order is { State: OrderState.Skipped, Reason: OrderReason.Locked });
    }

    [Fact]
    public void Plan_IsNotSentUnlessApproved()
    {
        _rig.Plan("e", 0, 20, "a");
        _rig.RunTo(21);
        Assert.Empty(_rig.Sent);
    }

    [Fact]
    public void Device_ThatTwoHomesName_IsCommandedForNeither()
    {
        _rig.Store.Homes.Save([Relays.Home("b") with { DeviceAddress = "a" }]);
        _rig.Restart(new SimulatedNetwork(_rig.GetCurrentInstant));
        _rig.Approve("e", 0, 20, "a", "b");
        _rig.Tick();
        Assert.All(_rig.Store.Orders.Of("e"), order => Assert.Equal((OrderState.Skipped, null), (order.State, order.SentAt)));
    }

    [Fact]
    public void Kill_LeavesARelayToItsTimer_AndARestartPicksUp()
    {
        _rig.Approve("e", 0, 60, "a");
        _rig.RunTo(1);
        _rig.Dispatcher = null;
        Assert.Equal(("a", ""), (BlockedAt(14), BlockedAt(15)));
        _rig.Restart();
        Assert.Equal(("a", "a", ""), (BlockedAt(16), BlockedAt(59), BlockedAt(61)));
        Assert.Equal((OrderState.Done, null), _rig.Outcome("e"));
    }

    [Fact]
    public void Cancel_ReleasesAtOnce_AndSkipsWhatWaits()
    {
        _rig.Approve("e", 0, 60, "a");
        _rig.Approve("later", 10, 60, "b");
        Assert.Equal("a", BlockedAt(2));
        StoredEvents.Cancel(_rig.Store, "e");
        StoredEvents.Cancel(_rig.Store, "later");
        Assert.Equal(("", ""), (BlockedAt(2.1), BlockedAt(11)));
        Assert.Equal((OrderState.Skipped, "The event was cancelled."), _rig.Outcome("later"));
        Assert.Empty(_rig.Lost);
    }

    [Fact]
    public void Cancel_OvertakingItsCommand_StillReleases()
    {
        // The command takes 30 s, the release and its report none, and the report of the command is lost.
        _rig.RunTo(1);
        Queue<Duration[]> delays = new([[DeviceMessage.Expiry], [Duration.Zero], [Duration.Zero], []]);
        _rig.Relays.Delays = () => delays.TryDequeue(out var next) ? next : [Duration.Zero];
        _rig.Approve("e", 1, 60, "a");
        _rig.Tick();
        StoredEvents.Cancel(_rig.Store, "e");
        Assert.Equal(("a", ""), (BlockedAt(1.5), BlockedAt(2.1)));
    }

    [Fact]
    public void OptOut_ReleasesThatHomeAlone()
    {
        _rig.Approve("e", 0, 60, "a", "b");
        Assert.Equal("ab", BlockedAt(2));
        _rig.Change("a", home => home with { OptedOut = true });
        Assert.Equal(("b", "b"), (BlockedAt(2.1), BlockedAt(20)));
        Assert.Equal("a", Assert.Single(_rig.Lost).Command.Home);
    }

    [Fact]
    public void Erase_DuringAnEvent_ReleasesTheHome()
    {
        _rig.Approve("e", 0, 60, "a", "b");
        Assert.Equal("ab", BlockedAt(2));
        _rig.Store.Erase("a");
        Assert.Equal("b", BlockedAt(3));
        Assert.Empty(_rig.Store.Orders.OfHome("a", DispatchRig.Start));
    }

    [Fact]
    public void NewDevice_AsOneOrderFollowsAnother_LeavesTheOldOneReleased()
    {
        _rig.Approve("e", 0, 60, "a");
        Assert.Equal("a", BlockedAt(2));
        StoredEvents.Cancel(_rig.Store, "e");
        _rig.Change("a", home => home with { DeviceAddress = "new" });
        _rig.Approve($"{Order.TestPrefix}1", 2, 4, "a");
        Assert.Equal(("", true), (BlockedAt(2.1), _rig.Relays.IsBlocked("new")));
    }

    [Fact]
    public void Limits_ChangedSinceApproval_AreKept()
    {
        _rig.Approve("e", 0, 60, "a", "b");
        _rig.Change("a", home => home with { MaxBlock = Duration.FromMinutes(15) });
        Assert.Equal(("ab", "b"), (BlockedAt(14), BlockedAt(20)));
        _rig.Change("b", home => home with { MaxBlock = Duration.FromMinutes(15) });
        Assert.Equal("", BlockedAt(20.1));
    }

    [Fact]
    public void OverlappingEvents_NeitherShareAHomeNorCutItsRest()
    {
        _rig.Approve("first", 0, 20, "a");
        _rig.Approve("second", 10, 35, "a", "b");
        _rig.Approve("early", 25, 40, "a");
        _rig.Approve("rested", 40, 55, "a");
        Assert.Equal(("ab", "b", "a"), (BlockedAt(15), BlockedAt(30), BlockedAt(45)));
        Assert.Equal((OrderState.Skipped, "The home is in another event."), _rig.Outcome("second"));
        Assert.Contains("not rested", _rig.Outcome("early").Note);
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void ReleaseAll_ReleasesAndSkips_EvenOnAFullDisk(bool isFull)
    {
        _rig.Approve("e", 0, 60, "a");
        _rig.Approve("later", 10, 60, "b");
        Assert.Equal("a", BlockedAt(2));
        _rig.Disk.IsFull = isFull;
        _rig.Dispatcher!.ReleaseAll();
        Assert.Equal(("", ""), (BlockedAt(2.1), BlockedAt(11)));
        _rig.Disk.IsFull = false;
        Assert.Equal("", BlockedAt(12));
        Assert.Equal((OrderState.Skipped, "All homes were released."), _rig.Outcome("later"));
        _rig.Approve("new", 13, 30, "b");
        Assert.Equal("b", BlockedAt(14));
    }

    [Fact]
    public void ReleaseAll_OutlastsACrashBeforeTheNextTick()
    {
        _rig.Approve("e", 0, 60, "a");
        _rig.Approve("later", 10, 60, "b");
        Assert.Equal("a", BlockedAt(2));
        Assert.False(_rig.Store.Events.WasCutShort("e"));
        _rig.Store.Orders.ReleaseAll();
        Assert.True(_rig.Store.Events.WasCutShort("e"));
        _rig.Restart();
        Assert.Equal(("", "", true), (BlockedAt(2.5), BlockedAt(11), _rig.Store.Orders.IsHalted));
    }

    [Theory]
    [InlineData(0, 40)]
    [InlineData(1.5, 45)]
    public void PowerCommands_HoldAHeatPumpOffNoLongerThanABlock(double powerKw, int untilMinute)
    {
        static Instant At(int minute) => DispatchRig.Start + Duration.FromMinutes(minute);
        Order Quarter(int i) =>
            new("e", i, new Command("a", CommandAction.Power, At(15 * i), At(15 * i + 15)) { PowerKw = powerKw });
        var home = new Hearthflex.Homes.Home("a") { MaxBlock = Duration.FromMinutes(40) };
        var allowed =
            Hearthflex.Server.Dispatch.SendingCheck.Allow(Quarter(2), home, [Quarter(0), Quarter(1)], At(30), DateTimeZone.Utc);
        Assert.Equal((At(untilMinute), null), allowed);
    }

    [Fact]
    public void FullDisk_PutsOffAStartUntilItCanBeJournalled()
    {
        _rig.Approve("e", 0, 30, "a");
        _rig.Disk.IsFull = true;
        Assert.Equal("", BlockedAt(5));
        Assert.NotNull(_rig.Dispatcher!.StoreFault);
        _rig.Disk.IsFull = false;
        Assert.Equal(("a", ""), (BlockedAt(6), BlockedAt(30)));
    }

    [Fact]
    public void Broker_Down_FailsNoOrder_ButASilentRelayDoes()
    {
        _rig.Approve("delayed", 0, 30, "a");
        _rig.Relays.IsConnected = false;
        _rig.RunTo(4);
        _rig.Relays.IsConnected = true;
        Assert.Equal("a", BlockedAt(4.5));

        _rig.Relays.Delays = () => [];
        _rig.Approve("failed", 5, 30, "b");
        _rig.RunTo(8.5);
        Assert.Equal((OrderState.Failed, "The device did not confirm."), _rig.Outcome("failed"));
        Assert.Equal("failed", Assert.Single(_rig.Lost).Event);
    }

    [Fact]
    public void Clock_SetBackInSmallSteps_LengthensNoBlock()
    {
        _rig.Approve("e", 0, 30, "a");
        for (var minute = 1; minute < 30; minute++)
        {
            Assert.Equal("a", BlockedAt(minute));
            _rig.ClockError -= Duration.FromSeconds(30);
        }

        Assert.Equal("", BlockedAt(30));
    }

    [Fact]
    public void Clock_SetBackAcrossARestart_Releases()
    {
        _rig.Approve("e", 0, 30, "a");
        Assert.Equal("a", BlockedAt(25));
        _rig.ClockError = Duration.FromMinutes(-20);
        _rig.Restart();
        Assert.Equal(("", ""), (BlockedAt(25.1), BlockedAt(25.3)));
        Assert.Equal((OrderState.Done, "The clock was set."), _rig.Outcome("e"));
    }

    [Fact]
    public void Clock_SetForward_CutsNoRestEvenAfterARestart()
    {
        _rig.Approve("e", 0, 30, "a");
        _rig.Approve("next", 90, 120, "a");
        _rig.RunTo(25);
        _rig.ClockError = Duration.FromMinutes(63);
        _rig.Tick();
        _rig.Restart();
        Assert.Equal("", BlockedAt(28));
        Assert.Contains("The clock was set", _rig.Outcome("next").Note);
    }
}
