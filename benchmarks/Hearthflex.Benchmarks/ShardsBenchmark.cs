using Hearthflex.Homes;
using Hearthflex.Planning;
using Hearthflex.Server.Dispatch;
using Hearthflex.Server.Hosting;
using Hearthflex.Server.Nodes;
using Hearthflex.Storage;
using Microsoft.Extensions.DependencyInjection;

namespace Hearthflex.Benchmarks;

/// <summary>The journal's part of dispatch: no broker, and devices that obey at once.</summary>
internal static class ShardsBenchmark
{
    private const int Homes = 50_000;

    public static void Speed()
    {
        var url = Environment.GetEnvironmentVariable("HEARTHFLEX_BENCHMARK_POSTGRES")
            ?? throw new InvalidOperationException(
                "Set HEARTHFLEX_BENCHMARK_POSTGRES to a server on which a database may be made.");
        ScaleBenchmark.OnPostgres(url, location => Run(location, isSharded: false));
        ScaleBenchmark.OnPostgres(url, location => Run(location, isSharded: true));
    }

    private static void Run(string location, bool isSharded)
    {
        using var store = Store.OpenOrCreate(location);
        var clock = new ServerClock();
        var devices = new ObedientDevices();
        var now = clock.GetCurrentInstant();
        var homes = DispatchBenchmark.HomesWithDevices(Homes);
        store.Homes.Save(homes);
        var until = now + Duration.FromHours(1);
        store.Orders.Save(homes.Select((home, i) => new Order("all", i, new Command(home.Id, CommandAction.Block, now, until))));

        IDispatcher dispatcher = new Dispatcher(store, devices, clock, clock.Uptime);
        if (isSharded)
        {
            // The keeper's time stands still, so its leases need no renewal.
            using var services = new ServiceCollection().BuildServiceProvider();
            var keeper = new ShardKeeper(store.Owners, new SingleNode(services), devices, () => Duration.Zero);
            keeper.Round();
            dispatcher = new ShardedDispatcher(store, keeper, devices, clock, clock.Uptime);
        }

        var name = isSharded ? $"{Shards.Count} shards" : "Baseline, no shards";
        Measure.Row(
            $"{name}: start {Homes:N0} orders", dispatcher.Tick, _ => dispatcher.StoreFault ?? $"{dispatcher.Running:N0} running");
        Measure.Row(
            $"{name}: confirm them",
            dispatcher.Tick,
            _ => dispatcher.StoreFault ?? $"{store.Orders.Counts("all").Sum(count => count.Confirmed):N0} confirmed");
    }

    private sealed class ObedientDevices : IDevices
    {
        private readonly List<DeviceReport> _reports = [];

        public bool IsConnected => true;

        public int Connections => 0;

        public OrderReason? Refusal(Home home, Command command) => null;

        public void Send(IReadOnlyList<DeviceMessage> messages) =>
            _reports.AddRange(messages.Select(
                message => new DeviceReport(message.Device.Key, message.Command is null ? DeviceNews.Off : DeviceNews.On)));

        public IReadOnlyList<DeviceReport> TakeReports()
        {
            var reports = _reports.ToList();
            _reports.Clear();
            return reports;
        }
    }
}
