using Hearthflex.Server.Hosting;
using Hearthflex.Storage;

namespace Hearthflex.Tests.Server.Api;

public sealed class ApiTests
{
    internal const string Meter = "home,time,kwh\na,2025-01-06T00:00Z,1\na,2025-01-06T01:00Z,2\na,2025-01-06T02:00Z,1\n";

    [Fact]
    public async Task Failures_AreProblemDetailsThatNameTheCause()
    {
        await using var server = await TestServer.Start();
        (string Request, string? Body, int Status, string Words)[] cases =
        [
            ("GET homes/none", null, 404, "no home 'none'"),
            ("POST events/none/approve", null, 404, "no event 'none'"),
            ("GET jobs/none", null, 404, "no such job"),
            ("POST nothing", null, 404, "/openapi/v1.json"),
            ("DELETE events", null, 405, "/openapi/v1.json"),
            ("GET homes?limit=0", null, 400, "1 to 10000"),
            ("GET homes?limit=many", null, 400, "limit"),
            ("GET forecast?start=2025-01-06T17:00&durationMinutes=60", null, 400, "offset"),
            ("PUT homes/a", """{"maxBlockMinute": 30}""", 400, "maxBlockMinute"),
            ("PUT homes/a", """{"latitude": 91}""", 400, "-90 to 90"),
            ("PUT homes/a", "{", 400, "body"),
            ("POST readings", "nonsense", 400, "The body"),
            ("POST readings?zone=Mars", Meter, 400, "zone"),
        ];
        foreach (var (request, body, status, words) in cases)
        {
            foreach (var idempotencyKey in (string?[])[null, "key"])
            {
                var answer = await server.Send(request, body, idempotencyKey: idempotencyKey);
                Assert.Equal((request, status, "application/problem+json"), (request, answer.Status, answer.MediaType));
                Assert.Contains(words, answer.Json.GetProperty("detail").GetString());
            }
        }

        Assert.Empty(server.Store.Homes.All());
    }

    [Fact]
    public async Task Pages_HoldEveryHomeOnce()
    {
        await using var server = await TestServer.Start(prepare: store => store.Homes.Ensure(["d", "a", "f", "c", "b", "e"]));
        var pages = new List<string>();
        for (var after = ""; after is not null;)
        {
            var page = await server.Json($"GET homes?limit=2&after={after}");
            pages.Add(string.Concat(page.GetProperty("items").EnumerateArray().Select(home => home.GetProperty("home"))));
            after = page.GetProperty("next").GetString();
        }

        Assert.Equal(["ab", "cd", "ef"], pages);
    }

    [Fact]
    public async Task IdempotencyKey_GivesTheFirstAnswerAndDoesNothing()
    {
        await using var server = await TestServer.Start(prepare: store => store.Homes.Ensure(["a", "b"]));
        var first = await server.Send("POST homes/a/opt-out", idempotencyKey: "one");
        await server.Json("DELETE homes/a/opt-out");
        var again = await server.Send("POST homes/a/opt-out", idempotencyKey: "one");
        Assert.Equal((200, first.Text, false), (again.Status, again.Text, server.Store.Homes.Find("a")!.OptedOut));
        Assert.Equal(422, (await server.Send("POST homes/b/opt-out", idempotencyKey: "one")).Status);
        Assert.Equal(
            200, (await server.Send("POST homes/b/opt-out", key: server.Key(Role.Operator), idempotencyKey: "one")).Status);
    }

    [Fact]
    public async Task FullDisk_RefusesAChange_ButNotARelease()
    {
        using var files = new Scratch();
        await using var server = await TestServer.Start(new ServerOptions { StopsFile = files.PathOf("stops") });
        using var disk = new Disk(server.StorePath) { IsFull = true };
        Assert.Equal(503, (await server.Send("PUT homes/a", "{}")).Status);
        Assert.Equal(202, (await server.Send("POST release-all", idempotencyKey: "one")).Status);
    }

    [Fact]
    public async Task Readings_AreStoredBeforeTheAnswer_UnlessTooLarge()
    {
        await using var server = await TestServer.Start(new ServerOptions { MostUploadBytes = 500 });
        Assert.Equal(413, (await server.Send("POST readings", Meter + new string('\n', 2000))).Status);
        Assert.Equal(413, (await server.Send("PUT homes/a", $"{{{new string(' ', 8 << 20)}}}")).Status);
        Assert.Empty(server.Store.Homes.All());
        Assert.Equal(3, (await server.Json("POST readings", Meter)).GetProperty("readings").GetInt32());
        Assert.Equal(3, server.Store.Readings.Recorded("a").Length);
    }

    [Fact]
    public async Task RateLimit_IsEachKeysOwn()
    {
        await using var server = await TestServer.Start(new ServerOptions { RequestsPerMinute = 2 });
        var answers = new List<Answer>();
        foreach (var key in (string?[])["", "", "", null, null, null, server.Key(Role.Viewer)])
        {
            answers.Add(await server.Send("GET homes", key: key));
        }

        Assert.Equal([401, 401, 429, 200, 200, 429, 200], answers.Select(answer => answer.Status));
        Assert.Equal(TimeSpan.FromMinutes(1), answers[5].Headers.RetryAfter?.Delta);
    }
}
