using Hearthflex.Homes;
using Hearthflex.Planning;
using Hearthflex.Server.Demo.Relays;
using Hearthflex.Server.Dispatch;
using Hearthflex.Storage;
using Hearthflex.Validation.Dispatch;
using Hearthflex.Workflows.Enrolling;

namespace Hearthflex.Tests.Server.Dispatch;

/// <summary>One home's relay, in its maker's protocol, against a real store. A tick is a second.</summary>
public sealed class RelayTests : IClock, IDisposable
{
    private static readonly Instant Start = DispatchRig.Start;

    private readonly Store _store = Store.Temporary();
    private readonly SimulatedNetwork _network;
    private Dispatcher? _dispatcher;
    private Instant _now = Start;

    public RelayTests()
    {
        _network = new SimulatedNetwork(() => _now);
        Restart();
    }

    public static TheoryData<string> Makers => [Device.Shelly, Device.Tasmota, Device.Zigbee, Device.Native];

    private Order Order => _store.Orders.OfHome("h", Start)[^1];

    public Instant GetCurrentInstant() => _now;

    public void Dispose() => _store.Dispose();

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public void Release_OfARelayWithoutATimer_StaysOpenThroughAnOutageAndARestart(bool announcesItself)
    {
        var relay =
            Link(Device.ZigbeeWithoutTimer, new SimulatedZigbee("h", "zigbee2mqtt/r") { HasAvailability = announcesItself });
        Block(minutes: 15);
        RunTo(14);
        _network.SetOnline(relay, false);
        RunTo(35);
        Restart();
        RunTo(40);
        Assert.Equal((true, OrderState.Releasing), (relay.IsOn, Order.State));
        Assert.Equal(["h"], _dispatcher!.Unreleased);

        _network.SetOnline(relay, true);
        RunFor(seconds: 5);
        Assert.Equal((false, OrderState.Done, null), (relay.IsOn, Order.State, Order.Holds));
        Assert.Empty(_dispatcher.Unreleased);

        // It was blocked for 40 minutes, not 15, and so rests until the 80th.
        Block(minutes: 15, from: 60);
        RunTo(61);
        Assert.Contains("not rested", Order.Note);
    }

    [Fact]
    public void Release_WhileTheBrokerIsDown_IsSentWhenItReturns()
    {
        var relay = Link(Device.ZigbeeWithoutTimer);
        Block(minutes: 10);
        RunTo(9);
        _network.IsConnected = false;
        RunTo(30);
        _network.IsConnected = true;
        RunFor(seconds: 2);
        Assert.Equal((false, OrderState.Done), (relay.IsOn, Order.State));
    }

    [Fact]
    public void Release_OutlastsTheHomesErasureAndARestart()
    {
        var relay = Link(Device.ZigbeeWithoutTimer);
        Block(minutes: 30);
        RunTo(1);
        _network.SetOnline(relay, false);
        _store.Erase("h");
        Restart();
        RunTo(3);
        _network.SetOnline(relay, true);
        RunFor(seconds: 3);
        Assert.Equal((false, null), (relay.IsOn, _store.Orders.Of("e0")[0].Holds));
    }

    [Theory]
    [InlineData(Device.Shelly)]
    [InlineData(Device.Tasmota)]
    [InlineData(Device.Zigbee)]
    public void Relay_ThatIsOnWithNoOrder_IsReleased_AlsoIfNobodyHeardItSwitch(string protocol)
    {
        var relay = Link(protocol);
        RunTo(1);
        relay.SwitchOnByHand();
        RunFor(seconds: 2);
        Assert.False(relay.IsOn);

        relay.SwitchOnByHand();
        _network.Deliver();
        Restart();
        RunFor(seconds: 3);
        Assert.False(relay.IsOn);
    }

    [Fact]
    public void ReleaseAll_GoesToADeviceThatIsNotKnownToBeOff()
    {
        var relay = Link(Device.Zigbee, new SimulatedZigbee("h", "zigbee2mqtt/r") { HasAvailability = false });
        _network.SetOnline(relay, false);
        relay.SwitchOnByHand();
        RunTo(1);
        _network.SetOnline(relay, true);
        _dispatcher!.ReleaseAll();
        RunFor(seconds: 1);
        Assert.False(relay.IsOn);
    }

    [Theory]
    [InlineData(Device.Shelly)]
    [InlineData(Device.Tasmota)]
    public void WarmRestart_WithTheServerGone_EndsBySavedTimer(string protocol)
    {
        var relay = Link(protocol);
        Block(minutes: 60);
        RunTo(2);
        _dispatcher = null;
        relay.Restart(isWarm: true, _now);
        RunTo(16.9);
        Assert.True(relay.IsOn);
        RunTo(17.1);
        Assert.False(relay.IsOn);
    }

    [Theory]
    [MemberData(nameof(Makers))]
    public void PowerCut_MidBlock_IsMadeGoodWithinFiveSeconds(string protocol)
    {
        var relay = Link(protocol);
        Block(minutes: 60);
        RunTo(1);
        relay.Restart(isWarm: false, _now);
        Assert.False(relay.IsOn);
        _network.SetOnline(relay, true);
        RunFor(seconds: 5);
        Assert.Equal((true, OrderState.Active), (relay.IsOn, Order.State));
    }

    [Fact]
    public void Restart_BeforeTheBrokerIsConnected_RenewsOnceItIs()
    {
        var relay = Link(Device.Shelly);
        Block(minutes: 60);
        RunTo(1);
        _dispatcher = null;
        RunTo(16);
        _network.IsConnected = false;
        Restart();
        RunFor(seconds: 2);
        Assert.False(relay.IsOn);
        _network.IsConnected = true;
        RunFor(seconds: 1);
        Assert.True(relay.IsOn);
    }

    [Fact]
    public void Order_WhoseRelayFallsSilent_IsNotShownAsActive()
    {
        var relay = Link(Device.Native);
        Block(minutes: 60);
        RunTo(1);
        _network.SetOnline(relay, false);
        RunTo(7);
        Assert.Equal(OrderState.Sent, Order.State);
        RunTo(10);
        Assert.Equal((OrderState.Releasing, "The device stopped answering."), (Order.State, Order.Note));
    }

    [Theory]
    [MemberData(nameof(Makers))]
    public void Test_WithholdsTheReleaseUntilTheTimerHasEnded(string protocol)
    {
        var relay = Link(protocol);
        _network.Sending = message => Assert.False(message.IsRelease && relay.IsOn);
        Enrolment.Begin(_store, "h", home => home, _now);
        RunTo(2.1);
        Assert.Equal((OrderState.Done, null), (Order.State, Order.Note));
        Assert.Equal(Duration.FromSeconds(90), relay.Held.Select(held => held.Until - held.From).Single());
    }

    [Fact]
    public void Test_OfARelayThatDropsItsTimer_FailsAndReleasesIt()
    {
        var relay = Link(Device.Zigbee, new SimulatedZigbee("h", "zigbee2mqtt/r") { DropsOnTime = true });
        Enrolment.Begin(_store, "h", home => home, _now);
        RunTo(2.1);
        Assert.Equal((false, OrderState.Done, OrderReason.TimerMissing), (relay.IsOn, Order.State, Order.Reason));
    }

    [Fact]
    public void Test_IsNotPassedByAPowerCutAtTheRightMoment()
    {
        var relay = Link(Device.Zigbee, new SimulatedZigbee("h", "zigbee2mqtt/r") { DropsOnTime = true });
        Enrolment.Begin(_store, "h", home => home, _now);
        RunTo(1.5);
        relay.Restart(isWarm: false, _now);
        _network.SetOnline(relay, true);
        RunTo(2.1);
        Assert.Contains("away during the test", Order.Note);
    }

    [Theory]
    [InlineData(true, "OFF", "ON")]
    [InlineData(false, "aus", "an")]
    [InlineData(true, "ON", "OFF")]
    public void Tasmota_WithOtherTopicsAndWords_IsUnderstood(bool setOption4, string off, string on)
    {
        var relay = Link(Device.Tasmota, new SimulatedTasmota("h", "r") { SetOption4 = setOption4, StateText = (off, on) });
        Block(minutes: 10);
        RunTo(1);
        Assert.Equal((true, OrderState.Active), (relay.IsOn, Order.State));
        RunTo(10.1);
        Assert.Equal((false, OrderState.Done, null), (relay.IsOn, Order.State, Order.Note));
    }

    [Theory]
    [InlineData("old", "13.4")]
    [InlineData("motor", "PowerOnState")]
    [InlineData("no backstop", "PulseTime")]
    [InlineData("shelly", "settings")]
    public void Relay_ThatRefusesASetting_IsReleased_AndItsOrderSaysWhy(string kind, string reason)
    {
        var relay = kind == "shelly"
            ? Link(Device.Shelly, new SimulatedShelly("h", "r") { RefusesSettings = true })
            : Link(Device.Tasmota, new SimulatedTasmota("h", "r")
            {
                KnowsTimedPower = kind != "old",
                IsMotorModule = kind == "motor",
                RefusesPulseTime = kind == "no backstop",
            });
        Block(minutes: 30);
        RunTo(3.1);
        Assert.False(relay.IsOn);
        Assert.Contains(reason, Order.Note);
    }

    private SimulatedRelay Link(string protocol, SimulatedRelay? relay = null)
    {
        var home = new Home("h") { DeviceProtocol = protocol, DeviceAddress = "r", AcceptsNoTimer = true };
        _store.Homes.Save([home]);
        return _network.Add(relay ?? SimulatedRelay.Of(home));
    }

    private void Block(int minutes, int from = 0)
    {
        var start = Start + Duration.FromMinutes(from);
        _store.Orders.Save(
            [new Order($"e{from}", 0, new Command("h", CommandAction.Block, start, start + Duration.FromMinutes(minutes)))]);
    }

    private void Restart()
    {
        var started = _now;
        _network.RestartServer();
        _dispatcher = new Dispatcher(_store, _network, this, () => _now - started);
    }

    private void RunFor(int seconds) => RunTo((_now - Start).TotalMinutes + (seconds - 0.5) / 60);

    private void RunTo(double minute)
    {
        while (_now < Start + Duration.FromMinutes(minute))
        {
            _dispatcher?.Tick();
            _now += Duration.FromSeconds(1);
            _network.Deliver();
        }
    }
}
