using System.Diagnostics;
using Hearthflex.Homes;
using Hearthflex.Planning;
using Hearthflex.Server;
using Hearthflex.Server.Demo;
using Hearthflex.Server.Devices;
using Hearthflex.Server.Dispatch;
using Hearthflex.Storage;
using Hearthflex.Workflows.Operating;
using Microsoft.Extensions.Logging.Abstractions;

namespace Hearthflex.Benchmarks;

internal static class ServerBenchmark
{
    private const int Homes = PlanBenchmark.Homes;

    /// <summary>From approval until a second client of the broker has every home's command. The broker shares the process.</summary>
    public static void Dispatch()
    {
        using var store = Store.Temporary();
        using var embedded = new EmbeddedBroker();
        var (clock, heard) = (new ServerClock(), 0);
        using var devices = new MqttDevices(embedded.Broker, clock, NullLogger<MqttDevices>.Instance);
        using var listener =
            new MqttLink(embedded.Broker, ["hearthflex/device/+/command"], _ => Interlocked.Increment(ref heard), NullLogger.Instance);
        Task.WaitAll(devices.StartAsync(default), listener.StartAsync(default));
        WaitUntil(() => devices.IsConnected && listener.IsConnected);

        var window = new Interval(clock.GetCurrentInstant(), clock.GetCurrentInstant() + Duration.FromHours(1));
        var homes = Enumerable.Range(0, Homes)
            .Select(i => new Home($"h{i}") { DeviceProtocol = "hearthflex", DeviceAddress = $"r{i}" }).ToList();
        store.Homes.Save(homes);
        store.Events.Save(new FlexEvent(
            "all", window, [.. homes.Select(home => new Command(home.Id, CommandAction.Block, window.Start, window.End))], [],
                EventStatus.Planned));
        Measure.Row(
            $"Approve, journal and publish {Homes:N0} commands",
            () =>
            {
                Approval.Approve(store, "all", clock.GetCurrentInstant());
                new Dispatcher(store, devices, clock, clock.Uptime).Tick();
                WaitUntil(() => Volatile.Read(ref heard) >= Homes);
            },
            _ => $"{heard:N0} received");
    }

    /// <summary>Each request asks for another hour and temperature, so none can be answered from the one before.</summary>
    public static void Forecast()
    {
        using var store = Store.Temporary();
        PlanBenchmark.Fill(store);
        var clock = new ServerClock(PlanBenchmark.Window.Start);
        store.Settings.Set("identified-at", $"{clock.GetCurrentInstant().ToUnixTimeSeconds()}");
        using var server =
            HearthflexServer.Build(store, new ServerOptions { Urls = "http://127.0.0.1:0", Clock = clock, Logs = false });
        server.StartAsync().GetAwaiter().GetResult();
        using var client = new HttpClient(new SocketsHttpHandler { UseProxy = false }) { BaseAddress = new Uri(server.Urls.First()) };
        client.DefaultRequestHeaders.Authorization =
            new("Bearer", store.Keys.Create("benchmark", Role.Viewer, null, clock.GetCurrentInstant()).Secret);
        double Milliseconds(int hour)
        {
            var (start, watch) = (PlanBenchmark.Window.Start - Duration.FromHours(hour), Stopwatch.StartNew());
            client.GetStringAsync($"/api/v1/forecast?start={start}&durationMinutes=60").GetAwaiter().GetResult();
            return watch.Elapsed.TotalMilliseconds;
        }

        List<double> times = [];
        Measure.Row($"First forecast over the API, which loads {Homes:N0} homes", () => Milliseconds(0), _ => "1 request");
        Measure.Row(
            "21 more, each for another hour",
            () => times = [.. Enumerable.Range(1, 21).Select(Milliseconds).Order()],
            _ => $"median {times[10]:F0} ms, slowest {times[^1]:F0} ms");
        server.StopAsync().GetAwaiter().GetResult();
    }

    private static void WaitUntil(Func<bool> holds) =>
        _ = SpinWait.SpinUntil(holds, TimeSpan.FromMinutes(2)) ? true : throw new TimeoutException("The broker did not deliver.");
}
