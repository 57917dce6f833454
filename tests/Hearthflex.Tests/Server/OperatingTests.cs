using System.Collections.Concurrent;
using System.Text.Json.Nodes;
using Hearthflex.Planning;
using Hearthflex.Server.Demo.Relays;
using Hearthflex.Server.Dispatch;
using Hearthflex.Server.Hosting;
using Hearthflex.Storage;
using Hearthflex.Tests.Identification;
using Hearthflex.Tests.Server.Dispatch;
using Hearthflex.Workflows.Operating;
using Microsoft.Extensions.DependencyInjection;

namespace Hearthflex.Tests.Server;

public sealed class OperatingTests
{
    private static readonly Instant Start = Instant.FromUtc(2025, 1, 31, 0, 0);

    [Theory]
    [InlineData("timed", false, true, "Proven")]
    [InlineData("drops its timer", false, false, "Failed")]
    [InlineData("drops its timer", true, true, "Failed")]
    [InlineData("absent", true, false, "Unproven")]
    public async Task Enrolment_NeedsTheRelayToEndABlockByItself(string kind, bool acceptsNoTimer, bool enrols, string timer)
    {
        var relay = new SimulatedZigbee("a", kind == "absent" ? "other/relay" : "flat/relay") { DropsOnTime = kind != "timed" };
        var time = new TickedTime(Start, relay);
        await using var server =
            await TestServer.Start(
                new ServerOptions { Clock = time.Clock }, more: services => services.AddSingleton<IDevices>(time));
        var link = new JsonObject { ["deviceProtocol"] = "zigbee2mqtt", ["deviceAddress"] = "flat/relay", ["acceptsNoTimer"] = acceptsNoTimer };
        var job = await server.Job("POST homes/a/enrolment", link.ToJsonString());
        Assert.Equal(enrols ? "done" : "failed", job.GetProperty("state").GetString());
        Assert.Equal((enrols, timer, false), (IsAvailable(), $"{server.Store.Homes.Find("a")!.Timer}", relay.IsOn));
        if (kind == "absent")
        {
            await Soon.Until(
                async () => (await server.Send("GET /healthz")).Text.Contains("unconfirmed-release", StringComparison.Ordinal));
        }

        await server.Json("DELETE homes/a/enrolment", key: server.Key(Role.Household, "a"));
        Assert.False(IsAvailable());

        bool IsAvailable() => server.Store.Homes.Find("a")!.IsAvailable(
            new Interval(Start + Duration.FromDays(1), Start + Duration.FromDays(2)), DateTimeZone.Utc);
    }

    [Fact]
    public async Task DryRun_JournalsButSendsNothing()
    {
        var (clock, sent) = (new ServerClock(Start), new ConcurrentQueue<DeviceMessage>());
        await using var server = await TestServer.Start(
            new ServerOptions { Clock = clock, IsDryRun = true },
            store => store.Homes.Save([Relays.Home("a")]),
            services => services.AddSingleton<IDevices>(new Relays(clock.Uptime) { Sending = sent.Enqueue }));
        var end = Start + Duration.FromHours(1);
        server.Store.Events.Save(new FlexEvent(
            "e", new Interval(Start, end), [new Command("a", CommandAction.Block, Start, end)], null, EventStatus.Planned));
        await server.Json("POST events/e/approve");
        await Soon.Until(() => server.Store.Orders.Of("e")[0].State != OrderState.Waiting);
        var order = (await server.Json("GET events/e/orders")).GetProperty("items")[0];
        Assert.Equal(("skipped", "Dry run: it would have been sent."),
            (order.GetProperty("state").GetString(), order.GetProperty("note").GetString()));
        Assert.Empty(sent);
    }

    [Fact]
    public async Task Event_IsPlannedAndVerified_AndItsTotalsOutlastAnErasure()
    {
        await using var server = await TestServer.Start(new ServerOptions { Clock = new ServerClock(Start) });
        var (kw, celsius) = (PaperMethodTests.Meter(), PaperMethodTests.Temperatures);
        await server.Json("POST readings?unit=kw", "time,villa-1,villa-2,villa-3,villa-4\n"
            + string.Join(
                '\n', Enumerable.Range(0, kw.Count)
                    .Select(i => $"{kw.TimeAt(i)},{string.Join(',', Enumerable.Repeat(kw[i], 4))}")));
        await server.Json("POST weather", "time,temperature_c\n"
            + string.Join('\n', Enumerable.Range(0, celsius.Count).Select(i => $"{celsius.TimeAt(i)},{celsius[i]}")));
        var job = await server.Job("POST identify");
        Assert.Equal(("done", 1), (job.GetProperty("state").GetString(), job.GetProperty("progress").GetDouble()));

        // Four heat pumps of 2 kW cannot shed more than 8.
        var forecast = await server.Json("GET forecast?start=2025-01-31T12:00:00Z&durationMinutes=30");
        Assert.InRange(forecast.GetProperty("reductionKw").GetProperty("mean").GetDouble(), 0.5, 8);
        const string Plan = """{"start": "2025-01-31T12:00:00Z", "durationMinutes": 30, "id": "e", "controlShare": 0""";
        var refusal = await server.Send("POST events", Plan + """, "targetKw": 500}""");
        Assert.Equal(409, refusal.Status);
        Assert.InRange(refusal.Json.GetProperty("largestTargetKw").GetDouble(), 0, 8);
        Assert.False((await server.Json("POST events", Plan + "}")).GetProperty("approved").GetBoolean());
        Assert.True((await server.Json("POST events/e/approve")).GetProperty("approved").GetBoolean());
        var settled = await server.Json("POST events/e/verify");

        var home = server.Store.Orders.Of("e")[0].Command.Home;
        var token = server.Key(Role.Household, home);
        await server.Send($"POST homes/{home}/opt-out", key: token, idempotencyKey: "one");
        await Soon.Until(() => server.Store.Audit.After(0, 99).Exists(entry => entry.What.Contains(home)));
        Assert.Equal(204, (await server.Send($"DELETE homes/{home}")).Status);
        await Soon.Until(() => server.Store.Audit.After(0, 99).Exists(entry => entry.Outcome == "204"));
        Assert.DoesNotContain(server.StoredText().Split('\n'), row => row.Contains(home));
        Assert.Equal((3, 401), (server.Store.Homes.All().Count, (await server.Send($"GET homes/{home}", key: token)).Status));

        server.Store.Events.SetStatus("e", EventStatus.Imported);
        Maintenance.Run(server.Store, Start + Duration.FromDays(2), cancellation: TestContext.Current.CancellationToken);
        Assert.Equal(settled.GetRawText(), (await server.Json("GET events/e")).GetProperty("verification").GetRawText());

        // The homes that stay are still forecast.
        Assert.Equal(
            3, (await server.Json("GET forecast?start=2025-02-01T12:00:00Z&durationMinutes=30")).GetProperty("homes").GetInt32());
    }
}
