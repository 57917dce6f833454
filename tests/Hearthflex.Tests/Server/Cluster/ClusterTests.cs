using System.Diagnostics;
using System.Text.Json.Nodes;
using Hearthflex.Benchmarks;
using Hearthflex.Identification;
using Hearthflex.Server.Demo;
using Hearthflex.Storage;

namespace Hearthflex.Tests.Server.Cluster;

/// <summary>Alone, since it restarts the database.</summary>
[CollectionDefinition(DisableParallelization = true)]
[Collection(typeof(ClusterTests))]
public sealed class ClusterTests
{
    private static readonly JsonNode Offers = ServerProcess.OffersRequest(30);

    private static readonly Lazy<Task<JsonNode>> OffersOfOneServer = new(async () =>
    {
        await using var server = await TestServer.Start();
        return JsonNode.Parse((await server.Job("POST offers", Offers.ToJsonString())).GetProperty("result").GetRawText())!;
    });

    [Fact]
    public async Task ThreeNodes_GiveWhatOneDoes_ThoughOneIsKilledInAJobAndAnotherInAnEvent()
    {
        using var database = Stores.Postgres();
        using var cluster = new ClusterRig(database.Url);
        _ = new DemoPortfolio(cluster.Store, 40, 1, null, TestContext.Current.CancellationToken);
        var (models, offers) = (Models(cluster.Store), await OffersOfOneServer.Value);
        cluster.Store.Models.Clear();

        await cluster.Add(3);
        await cluster.Nodes[2].Job(await cluster.Nodes[1].Post("identify"));
        Assert.Equal(40, models.Count);
        Assert.Equal(models, Models(cluster.Store));

        var job = await cluster.Nodes[1].Job(await cluster.Nodes[0].Post("offers", Offers), progress: 0.2);
        Assert.Equal("running", (string?)job["state"]);
        await cluster.KillLeader();
        Assert.Equal($"{offers}", $"{(await cluster.Nodes[1].Job(job))["result"]}");

        await cluster.RunEventsThrough(cluster.KillLeader);
    }

    [Fact]
    public async Task TwoNodesOverTls_FinishAJobAndAnEvent_ThoughPostgreSqlIsRestarted()
    {
        var restart = Needed.Variable(
            "HEARTHFLEX_TEST_POSTGRES_RESTART", "Give a shell command that restarts the tests' PostgreSQL.");
        using var files = new Scratch();
        using var database = Stores.Postgres();
        using var cluster = new ClusterRig(database.Url);
        var (offers, (certificate, authority)) = (await OffersOfOneServer.Value, NodeCertificates.Write(files, "ours"));
        await cluster.Add(2, "--node-cert", certificate, "--node-ca", authority);

        JsonNode? job = null;
        await cluster.RunEventsThrough(async () =>
        {
            job = await cluster.Nodes[1].Job(await cluster.Nodes[0].Post("offers", Offers), progress: 0.1);
            Assert.Equal("running", (string?)job["state"]);
            using var restarting = Process.Start("sh", ["-c", restart]);
            await restarting.WaitForExitAsync(TestContext.Current.CancellationToken);
            Assert.Equal(0, restarting.ExitCode);
            await cluster.Nodes[1].Job(job, progress: 0);
        });

        Assert.Equal($"{offers}", $"{(await cluster.Nodes[1].Job(job!))["result"]}");
    }

    private static List<string> Models(Store store) =>
    [
        .. store.Models.All(IdentificationMethod.Auto).OrderBy(pair => pair.Key, StringComparer.Ordinal)
            .Select(pair => Convert.ToBase64String(ModelBytes.Encode(pair.Value.Model))),
    ];
}
