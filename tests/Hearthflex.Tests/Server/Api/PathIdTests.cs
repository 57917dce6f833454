using System.Text.Json;
using Hearthflex.Server.Dispatch;
using Hearthflex.Server.Hosting;
using Hearthflex.Storage;
using Hearthflex.Tests.Server.Dispatch;
using Hearthflex.Tests.Server.WebConsole;
using Microsoft.Extensions.DependencyInjection;

namespace Hearthflex.Tests.Server.Api;

public sealed class PathIdTests
{
    private static readonly string[] Ids =
        ["a", "a/b", "a%2Fb", "a%252Fb", "a/orders", "/", "50%", "a?b#c", "a b+ü", ".", "..", "../a"];

    [Fact]
    public async Task EveryId_ReachesItsOwnHome_WithItsOwnKeyAlone()
    {
        await using var server = await TestServer.Start(prepare: store => store.Homes.Ensure(Ids));
        foreach (var id in Ids)
        {
            var key = server.Key(Role.Household, id);
            foreach (var other in Ids.Where(other => other != id))
            {
                Assert.Equal(
                    (id, other, 403), (id, other, (await server.Send($"POST {PathOf(other)}/opt-out", key: key)).Status));
            }

            await server.Json($"POST {PathOf(id)}/opt-out", key: key);
            Assert.Equal(id, server.Store.Homes.All().Single(home => home.OptedOut).Id);
            Assert.Equal(id, (await server.Json($"GET {PathOf(id)}", key: key)).GetProperty("home").GetString());
            await server.Json($"DELETE {PathOf(id)}/opt-out");
        }
    }

    [Fact]
    public async Task EnrolmentAndPut_MakeNoSecondHome()
    {
        await using var server = await TestServer.Start(
            prepare: store => store.Homes.Ensure(Ids),
            more: services => services.AddSingleton<IDevices>(all => new Relays(all.GetRequiredService<ServerClock>().Uptime)));
        foreach (var (i, id) in Ids.Index())
        {
            await server.Json($"PUT {PathOf(id)}", JsonSerializer.Serialize(new { station = id }));
            await server.Json($"POST {PathOf(id)}/enrolment", $$"""{"deviceProtocol": "shelly", "deviceAddress": "r{{i}}"}""");
        }

        Assert.Equal(
            Ids.Select((id, i) => $"{id} {id} r{i}").Order(StringComparer.Ordinal),
            server.Store.Homes.All().Select(home => $"{home.Id} {home.Station} {home.DeviceAddress}")
                .Order(StringComparer.Ordinal));
    }

    [Fact]
    public async Task Erasure_FindsTheIdInEveryPathAndAnswer_AndNoOtherHomes()
    {
        const string Id = "villa/müller 50%";
        await using var server = await TestServer.Start(prepare: store => store.Homes.Ensure([Id, "villa"]));
        using var client = await ConsoleClient.SignIn(server, server.Key(Role.Household, Id));
        await client.Post("/my/opt-out");
        await server.Send($"POST {PathOf(Id)}/not-today", idempotencyKey: "one");
        int Mentions() =>
            server.Store.Audit.After(0, 99).Count(entry => entry.What.Contains("/homes/villa", StringComparison.Ordinal));
        await Soon.Until(() => Mentions() == 2);

        Assert.Equal(204, (await server.Send("DELETE homes/villa")).Status);
        Assert.Equal(2, Mentions());
        Assert.Equal(204, (await server.Send($"DELETE {PathOf(Id)}")).Status);
        Assert.DoesNotContain("villa", server.StoredText());
    }

    private static string PathOf(string id) => $"homes/{Uri.EscapeDataString(id).Replace(".", "%2E")}";
}
