using Hearthflex.Server.Http;
using Hearthflex.Storage;
using Microsoft.AspNetCore.Routing;

namespace Hearthflex.Tests.Server.Access;

public sealed class AccessTests
{
    private const string Anybody = "none other own viewer operator admin", Viewers = "viewer operator admin",
        Operators = "operator admin";

    /// <summary>"own" is the token of the route's home, and "other" that of another home.</summary>
    private static readonly Dictionary<string, string> Admitted = new()
    {
        ["GET /healthz"] = Anybody,
        ["GET /console.css"] = Anybody,
        ["GET /console.js"] = Anybody,
        ["GET /charts.js"] = Anybody,
        ["GET /metrics"] = Viewers,
        ["GET /openapi/{documentName}.json"] = Viewers,
        ["GET homes"] = Viewers,
        ["GET homes/{home}"] = $"own {Viewers}",
        ["GET homes/{home}/orders"] = $"own {Viewers}",
        ["PUT homes/{home}"] = Operators,
        ["PUT homes/{home}/preferences"] = $"own {Operators}",
        ["POST homes/{home}/opt-out"] = $"own {Operators}",
        ["DELETE homes/{home}/opt-out"] = $"own {Operators}",
        ["POST homes/{home}/not-today"] = $"own {Operators}",
        ["DELETE homes/{home}/not-today"] = $"own {Operators}",
        ["POST homes/{home}/enrolment"] = Operators,
        ["DELETE homes/{home}/enrolment"] = $"own {Operators}",
        ["DELETE homes/{home}"] = "admin",
        ["POST readings"] = Operators,
        ["POST weather"] = Operators,
        ["POST thermostat-logs"] = Operators,
        ["POST prices"] = Operators,
        ["POST holidays"] = Operators,
        ["POST homes"] = Operators,
        ["GET forecast"] = Viewers,
        ["POST release-all"] = Operators,
        ["GET events"] = Viewers,
        ["POST events"] = Operators,
        ["GET events/{id}"] = Viewers,
        ["GET events/{id}/orders"] = Viewers,
        ["POST events/{id}/approve"] = Operators,
        ["POST events/{id}/cancel"] = Operators,
        ["POST events/{id}/verify"] = Operators,
        ["POST events/from-offer"] = Operators,
        ["POST events/from-setpoint"] = Operators,
        ["POST backtest"] = Operators,
        ["POST identify"] = Operators,
        ["POST thermal-fit"] = Operators,
        ["POST schedules"] = Operators,
        ["POST learn"] = Operators,
        ["POST offers"] = Operators,
        ["GET jobs"] = Viewers,
        ["GET jobs/{id}"] = Viewers,
        ["POST jobs/{id}/cancel"] = Operators,
        ["GET audit"] = "admin",
    };

    [Fact]
    public async Task EveryRoute_AdmitsThoseInTheTableAlone()
    {
        await using var server = await TestServer.Start(prepare: store => store.Homes.Ensure(["a", "ab"]));
        var routes = ((IEndpointRouteBuilder)server.App).DataSources.SelectMany(source => source.Endpoints).Cast<RouteEndpoint>()
            .Where(endpoint => !PageRoutes.IsPage(endpoint))
            .SelectMany(endpoint => (endpoint.Metadata.GetMetadata<IHttpMethodMetadata>()?.HttpMethods ?? ["GET"])
                .Select(method => $"{method} {endpoint.RoutePattern.RawText!.TrimEnd('/').Replace("/api/v1/", "")}"))
            .ToDictionary(route => route, _ => new List<string>());
        Assert.Equal(Admitted.Keys.Order(), routes.Keys.Order());

        // The admin comes last, since it erases the home and its token.
        string[] keys = ["", server.Key(Role.Household, "ab"), server.Key(Role.Household, "a"), server.Key(Role.Viewer),
            server.Key(Role.Operator), server.AdminKey];
        foreach (var (caller, key) in Anybody.Split(' ').Zip(keys))
        {
            foreach (var (route, admitted) in routes)
            {
                var request = route.Replace("{home}", "a").Replace("{id}", "none").Replace("{documentName}", "v1");
                var answer = await server.Send(request, route[0] == 'P' ? "{}" : null, key);
                Assert.True(answer.Status < 500 && answer.Status != (key is "" ? 403 : 401),
                    $"{caller}, {route}: {answer.Status} {answer.Text}");
                admitted.AddRange(answer.Status is 401 or 403 ? [] : [caller]);
            }
        }

        Assert.All(routes, route => Assert.Equal(Admitted[route.Key], string.Join(' ', route.Value)));
    }

    [Fact]
    public async Task HouseholdToken_ChangesItsOwnHomeAlone()
    {
        await using var server = await TestServer.Start(prepare: store => store.Homes.Ensure(["a", "A"]));
        var token = server.Key(Role.Household, "a");
        foreach (var request in (string[])["POST homes/A/opt-out", "POST homes/A/opt-out?home=a", "GET homes/unknown"])
        {
            Assert.Equal(403, (await server.Send(request, key: token)).Status);
        }

        await server.Json("POST homes/a/opt-out?home=A", key: token);
        Assert.Equal("a", Assert.Single(server.Store.Homes.All(), home => home.OptedOut).Id);
    }

    [Fact]
    public async Task Key_StopsWorkingOnceRevoked_AndIsNotStored()
    {
        await using var server = await TestServer.Start();
        var (key, secret) = server.Store.Keys.Create("reader", Role.Viewer, null, NodaConstants.UnixEpoch);
        Assert.Equal((200, 401),
            ((await server.Send("GET homes", key: secret)).Status, (await server.Send("GET homes", key: secret[..^1])).Status));
        server.Store.Keys.Revoke(key.Id, NodaConstants.UnixEpoch);
        var refusal = await server.Send("GET homes", key: secret);
        Assert.Equal((401, "Bearer"), (refusal.Status, $"{refusal.Headers.WwwAuthenticate}"));
        Assert.Contains(key.Id, server.StoredText());
        Assert.DoesNotContain(secret[^40..], server.StoredText());
    }

    [Fact]
    public async Task Audit_HasChangesAndRefusals_ButNoReads()
    {
        await using var server = await TestServer.Start();
        await server.Json("PUT homes/a", "{}", server.Key(Role.Operator));
        await server.Json("GET homes");
        await Soon.Until(() => server.Store.Audit.After(0, 9).Count > 0);
        await server.Send("GET audit", key: server.Key(Role.Viewer));
        await Soon.Until(() => server.Store.Audit.After(0, 9).Count > 1);
        Assert.Equal(
            ["Operator PUT /api/v1/homes/a 200", "Viewer GET /api/v1/audit 403"],
            (await server.Json("GET audit")).GetProperty("items").EnumerateArray()
                .Select(entry =>
                    $"{entry.GetProperty("who").GetString()!.Split(' ')[0]} "
                    + $"{entry.GetProperty("what")} {entry.GetProperty("outcome")}"));
    }
}
