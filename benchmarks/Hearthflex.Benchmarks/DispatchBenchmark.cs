using Hearthflex.Homes;
using Hearthflex.Planning;
using Hearthflex.Server.Demo;
using Hearthflex.Server.Devices;
using Hearthflex.Server.Dispatch;
using Hearthflex.Server.Hosting;
using Hearthflex.Storage;
using Hearthflex.Workflows.Operating;
using Microsoft.Extensions.Logging.Abstractions;

namespace Hearthflex.Benchmarks;

/// <summary>From approval until a second client of the broker has every home's command. The broker shares the process.</summary>
internal sealed class DispatchBenchmark : IDisposable
{
    private const string EventId = "all";

    private readonly EmbeddedBroker _broker = new();
    private readonly ServerClock _clock = new();
    private readonly MqttDevices _devices;
    private readonly MqttLink _listener;
    private int _heard;

    private DispatchBenchmark()
    {
        _devices = new MqttDevices(_broker.Broker, _clock, NullLogger<MqttDevices>.Instance);
        _listener =
            new MqttLink(
                _broker.Broker, ["hearthflex/device/+/command"], _ => Interlocked.Increment(ref _heard), NullLogger.Instance);
        Task.WaitAll(_devices.StartAsync(default), _listener.StartAsync(default));
        WaitUntil(() => _devices.IsConnected && _listener.IsConnected);
    }

    public static void Speed()
    {
        const int Homes = 100_000;
        using var store = Store.Temporary();
        using var benchmark = new DispatchBenchmark();
        Fill(store, Homes);
        Measure.Row(Name(Homes), () => benchmark.Dispatch(store, Homes), _ => $"{benchmark._heard:N0} received");
        Measure.Row(
            "Baseline: as many messages through the broker alone", () => benchmark.Publish(Homes), _ => $"{Homes:N0} received");
    }

    public static void Growth() => FreshProcess.Growth(Name, 10_000, Work, Prepare);

    public static List<Home> HomesWithDevices(int count) =>
        [.. Enumerable.Range(0, count).Select(i => new Home($"h{i}") { DeviceProtocol = "hearthflex", DeviceAddress = $"r{i}" })];

    public void Dispose()
    {
        _listener.Dispose();
        _devices.Dispose();
        _broker.Dispose();
    }

    private static string Name(int homes) => $"Approve, journal and publish {homes:N0} commands";

    private static void Prepare(int homes, string folder)
    {
        using var store = Store.OpenOrCreate(Path.Combine(folder, "store.db"));
        Fill(store, homes);
    }

    private static Action Work(int homes, string folder)
    {
        var store = Store.Open(Path.Combine(folder, "store.db"));
        var benchmark = new DispatchBenchmark();
        return () => benchmark.Dispatch(store, homes);
    }

    private static void Fill(Store store, int count)
    {
        var now = SystemClock.Instance.GetCurrentInstant();
        var window = new Interval(now, now + Duration.FromHours(1));
        var homes = HomesWithDevices(count);
        store.Homes.Save(homes);
        var commands = homes.ConvertAll(home => new Command(home.Id, CommandAction.Block, window.Start, window.End));
        store.Events.Save(new FlexEvent(EventId, window, commands, [], EventStatus.Planned));
    }

    private static void WaitUntil(Func<bool> holds)
    {
        if (!SpinWait.SpinUntil(holds, TimeSpan.FromSeconds(30)))
        {
            throw new TimeoutException("Not all messages arrived. Commands that wait 30 s are dropped, so use a quiet machine.");
        }
    }

    private void Dispatch(Store store, int homes)
    {
        Approval.Approve(store, EventId, _clock.GetCurrentInstant());
        new Dispatcher(store, _devices, _clock, _clock.Uptime).Tick();
        WaitUntil(() => Volatile.Read(ref _heard) >= homes);
    }

    private void Publish(int count)
    {
        const string Payload = """{"action":"block","sentAt":"2025-01-15T17:00:00.1234567Z","seconds":900}""";
        using var sender = new MqttLink(_broker.Broker, ["hearthflex/device/+/state"], _ => { }, NullLogger.Instance);
        sender.StartAsync(default).GetAwaiter().GetResult();
        WaitUntil(() => sender.IsConnected);
        _heard = 0;
        for (var i = 0; i < count; i++)
        {
            sender.Publish(new($"hearthflex/device/r{i}/command", Payload), DeviceMessage.Expiry).GetAwaiter().GetResult();
        }

        WaitUntil(() => Volatile.Read(ref _heard) >= count);
    }
}
