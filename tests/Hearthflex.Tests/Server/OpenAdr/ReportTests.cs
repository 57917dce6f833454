using System.Text.Json.Nodes;
using Hearthflex.Server;
using Hearthflex.Server.Hosting;
using Hearthflex.Server.OpenAdr;
using Hearthflex.Workflows.Simulating;
using Hearthflex.Workflows.Verifying;

namespace Hearthflex.Tests.Server.OpenAdr;

public sealed class ReportTests
{
    [Fact]
    public async Task Reports_TellAvailabilityBeforeAndTheVerifiedFiguresAfter()
    {
        using var scene = new VenScene();
        var cancellation = TestContext.Current.CancellationToken;
        double[] Values(string name) =>
        [
            .. scene.Vtn.Reports.Single(report => $"{report["reportName"]}" == name)["resources"]![0]!["intervals"]!.AsArray()
                .Select(interval => (double)interval!["payloads"]![0]!["values"]![0]!),
        ];
        var vtnEvent = scene.Add("e", "DISPATCH_SETPOINT_RELATIVE", [4, 4], minutes: 15);
        vtnEvent["reportDescriptors"] = JsonNode.Parse("""
            [{"payloadType":"STORAGE_CHARGE_LEVEL"},{"payloadType":"LOAD_SHED_DELTA_AVAILABLE"},{"payloadType":"BASELINE"},
             {"payloadType":"DELTA_USAGE"},{"payloadType":"DEMAND"},{"payloadType":"USAGE"}]
            """);
        await scene.Poll();
        Assert.Single(scene.Vtn.Reports);
        Assert.All(Values("LOAD_SHED_DELTA_AVAILABLE_KW"), kw => Assert.InRange(kw, 4, 200));

        scene.Now += Duration.FromMinutes(10);
        vtnEvent["modificationDateTime"] = $"{scene.Now}";
        await scene.Poll();
        Assert.Single(scene.Vtn.Seen, request => request.Method == "PUT");

        var id = Assert.Single(scene.Plans).Event.Id;
        new SimulateEvent(scene.Store, id).Record(null, import: true, _ => { }, cancellation);
        var result = Verify.One(scene.Store, id, cancellation: cancellation).Result;
        scene.Now += Duration.FromDays(1);
        await scene.Poll();
        scene.Restart();
        await scene.Poll();

        Assert.Equal(6, scene.Vtn.Seen.Count(request => request.Path.StartsWith("/reports", StringComparison.Ordinal)));
        Assert.Equal(result.BaselineKw.Mean, Values("BASELINE_KW").Average(), 0.01);
        Assert.Equal(-result.ReductionKw.Mean / 2, Values("DELTA_USAGE_KWH").Sum(), 0.01);
        Assert.Equal(result.BaselineKw.Mean - result.ReductionKw.Mean, Values("DEMAND_KW").Average(), 0.01);
        Assert.Equal(Values("DEMAND_KW").Average() / 2, Values("USAGE_KWH").Sum(), 0.01);
    }

    [Fact]
    public async Task Server_FollowsTheVtn()
    {
        using var scene = new VenScene();
        var cancellation = TestContext.Current.CancellationToken;
        scene.Add("e", "SIMPLE", [1]);
        var options = new ServerOptions { Urls = "http://127.0.0.1:0", Clock = new ServerClock(scene.Now), Logs = false };
        await using var server = HearthflexServer.Build(scene.Store, options, services => VenLoop.Add(services, scene.Options));
        await server.StartAsync(cancellation);
        await Soon.Until(() => scene.Plans.Any(plan => scene.Store.Orders.Has(plan.Event.Id)));
        await server.StopAsync(cancellation);
        Assert.True(scene.Store.Orders.Has(Assert.Single(scene.Plans).Event.Id));
    }

    [Theory]
    [InlineData("GET", "/events", "?limit=50", "", true)]
    [InlineData("GET", "/events", "?limit=51", "", false)]
    [InlineData("GET", "/events", "?programId=p", "", false)]
    [InlineData("POST", "/reports", "", """{"eventID":"e","clientName":"c","resources":[]}""", true)]
    [InlineData("POST", "/reports", "", """{"eventId":"e","clientName":"c","resources":[]}""", false)]
    [InlineData("POST", "/reports", "",
        """{"eventID":"e","clientName":"c","resources":[],"payloadDescriptors":[{"payloadType":"USAGE"}]}""", false)]
    public void Specification_TellsGoodRequestsFromBad(string method, string path, string query, string body, bool isGood) =>
        Assert.Equal(
        isGood, new Specification(Datasets.Folder(Specification.Folder))
            .Allows(new SeenRequest(method, path, query, "application/json", body)));

    [Theory]
    [InlineData("[]")]
    [InlineData("[null]")]
    [InlineData("""[{"id":"p"},{"id":"p"}]""")]
    [InlineData("""[{"id":"p","autoAprove":true}]""")]
    [InlineData("""[{"id":"p","levelShares":[1]}]""")]
    [InlineData("""[{"id":"p","confidence":90}]""")]
    public void Programs_ThatCannotBeUsed_AreRefused(string json)
    {
        using var files = new Scratch();
        Assert.Throws<InputException>(() => VtnProgram.Read(files.Write(json)));
    }

    [Fact]
    public void Programs_NeedApprovalUnlessTheySayOtherwise()
    {
        using var files = new Scratch();
        var programs = VtnProgram.Read(files.Write("""[{"id":"p"},{"id":"q","autoApprove":true,"positiveMeans":"decrease"}]"""));
        Assert.Equal([(false, 0.9), (true, 0.9)], programs.Select(program => (program.AutoApprove, program.Confidence)));
    }
}
