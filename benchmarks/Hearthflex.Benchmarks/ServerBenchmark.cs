using System.Diagnostics;
using Hearthflex.Server;
using Hearthflex.Server.Hosting;
using Hearthflex.Storage;

namespace Hearthflex.Benchmarks;

internal static class ServerBenchmark
{
    private const int Homes = PlanBenchmark.Homes;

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
        using var client =
            new HttpClient(new SocketsHttpHandler { UseProxy = false }) { BaseAddress = new Uri(server.Urls.First()) };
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
}
