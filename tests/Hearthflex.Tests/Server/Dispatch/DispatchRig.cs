using Hearthflex.Homes;
using Hearthflex.Planning;
using Hearthflex.Server.Dispatch;
using Hearthflex.Storage;
using Hearthflex.Workflows.Enrolling;
using Hearthflex.Workflows.Operating;

namespace Hearthflex.Tests.Server.Dispatch;

/// <summary>A dispatcher on a clock that the test moves. Whatever the test does, it fails if a relay is held too long.</summary>
internal sealed class DispatchRig : IClock, IDisposable
{
    public static readonly Instant Start = Instant.FromUtc(2025, 1, 6, 12, 0);
    private static readonly Duration Step = Duration.FromSeconds(10);

    private readonly Scratch _files = new();
    private readonly Dictionary<(string Home, Instant From), (string Event, Instant Until)> _planned = [];
    private readonly Dictionary<(string Home, Instant From), Duration> _trueEnds = [];

    public DispatchRig(params Home[] homes)
    {
        Store = Store.OpenOrCreate(_files.PathOf("store.db"));
        Store.Homes.Save(homes);
        Disk = new Disk(_files.PathOf("store.db"));
        Relays = new Relays(() => Elapsed) { Sending = CheckJournal, Blocking = CheckLimits };
        Restart();
    }

    public Store Store { get; }

    public Disk Disk { get; }

    public Relays Relays { get; }

    /// <summary>Null while it is killed.</summary>
    public Dispatcher? Dispatcher { get; set; }

    public List<DeviceMessage> Sent { get; } = [];

    public List<Order> Lost { get; } = [];

    /// <summary>True time.</summary>
    public Duration Elapsed { get; set; }

    /// <summary>How far the server's clock is ahead of true time.</summary>
    public Duration ClockError { get; set; }

    public Instant GetCurrentInstant() => Start + Elapsed + ClockError;

    public void Restart(IDevices? devices = null)
    {
        var started = Elapsed;
        Dispatcher = new Dispatcher(Store, devices ?? Relays, this, () => Elapsed - started) { Lost = Lost.AddRange };
    }

    public void Plan(string id, int fromMinute, int untilMinute, params string[] homes)
    {
        var (from, until) = (Start + Duration.FromMinutes(fromMinute), Start + Duration.FromMinutes(untilMinute));
        Store.Events.Save(
            new FlexEvent(id, new Interval(from, until),
                [.. homes.Select(home => new Command(home, CommandAction.Block, from, until))], null, EventStatus.Planned));
        Array.ForEach(homes, home => _planned.Add((home, from), (id, until)));
    }

    public void Approve(string id, int fromMinute, int untilMinute, params string[] homes)
    {
        Plan(id, fromMinute, untilMinute, homes);
        Approval.Approve(Store, id, GetCurrentInstant());
    }

    public void Tick()
    {
        Dispatcher?.Tick();
        Elapsed += Step;
    }

    public void RunTo(double minute)
    {
        while (Elapsed.TotalMinutes < minute)
        {
            Tick();
        }
    }

    public void Change(string home, Func<Home, Home> change)
    {
        Enrolment.Change(Store, home, change);
        Dispatcher?.HomesChanged();
    }

    public (OrderState State, string? Note) Outcome(string id, int number = 0) =>
        Store.Orders.Of(id).Where(order => order.Number == number).Select(order => (order.State, order.Note)).Single();

    public void Dispose()
    {
        Disk.Dispose();
        Store.Dispose();
        _files.Dispose();
    }

    private void CheckJournal(DeviceMessage message)
    {
        Sent.Add(message);
        if (message.Command is { } command && _planned[(command.Home, command.From)] is var (id, until)
            && _trueEnds.TryAdd((command.Home, command.From), Elapsed + (until - GetCurrentInstant())))
        {
            Assert.Contains(Store.Orders.Of(id), order => order.Command.Home == command.Home && order.IsRunning);
            Assert.True(GetCurrentInstant() >= command.From, "It was sent early.");
        }
    }

    private void CheckLimits(DeviceMessage message, Duration since, Duration until)
    {
        var end = _trueEnds[(message.Command!.Home, message.Command.From)];
        Assert.True(until <= end, $"{message.Command.Home} is blocked until {until}, past its order's end at {end}.");
        Assert.True(until - since <= (Store.Homes.Find(message.Command.Home)?.MaxBlock ?? Duration.FromHours(2)),
            $"{message.Command.Home} is blocked from {since} to {until}, past its limit.");
        Assert.InRange(message.Lease.TotalMinutes, 0.01, 15);
    }
}
