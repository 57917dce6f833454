using System.Diagnostics;
using System.Text.Json.Nodes;
using Hearthflex.Storage;

namespace Hearthflex.Benchmarks;

/// <summary>
/// The same offers on one node and then on two, each confined to a core. PostgreSQL and Redis share those cores.
/// </summary>
internal static class ClusterBenchmark
{
    private const int Homes = 200, WarmUpHomes = 20;

    public static void Offers() => ScaleBenchmark.OnPostgres(
        Environment.GetEnvironmentVariable("HEARTHFLEX_BENCHMARK_POSTGRES")
            ?? throw new InvalidOperationException("Set HEARTHFLEX_BENCHMARK_POSTGRES to a server on which a database may be made."),
        url => Compare(url).GetAwaiter().GetResult());

    private static async Task Compare(string url)
    {
        string[] options =
            ["--cluster", "--redis", Environment.GetEnvironmentVariable("HEARTHFLEX_BENCHMARK_REDIS") ?? "redis://127.0.0.1"];
        using var store = Store.OpenOrCreate(url);
        var key = store.Keys.Create("benchmark", Role.Operator, null, SystemClock.Instance.GetCurrentInstant()).Secret;

        using var first = await ServerProcess.Start(url, key, options, core: 0);
        var (oneSeconds, onePeriods) = await Time(first);
        Console.WriteLine($"| Offers of {Homes} homes, one node | | {oneSeconds:F1} s | | |");

        using var second = await ServerProcess.Start(url, key, options, core: 1);
        var (twoSeconds, twoPeriods) = await Time(first);
        var verdict = JsonNode.DeepEquals(onePeriods, twoPeriods) ? "the same offers" : "OTHER OFFERS";
        Console.WriteLine(
            $"| The same on two nodes | {oneSeconds / twoSeconds:F2} times as fast, {verdict} | {twoSeconds:F1} s | | |");
    }

    private static async Task<(double Seconds, JsonNode Periods)> Time(ServerProcess node)
    {
        await node.Job(await node.Post("offers", ServerProcess.OffersRequest(WarmUpHomes)));
        var watch = Stopwatch.StartNew();
        var job = await node.Job(await node.Post("offers", ServerProcess.OffersRequest(Homes)));
        return (watch.Elapsed.TotalSeconds, job["result"]?["periods"] ?? throw new InvalidOperationException($"{job}"));
    }
}
