using System.Globalization;
using System.Net;
using System.Text.RegularExpressions;
using Hearthflex.Planning;
using Hearthflex.Server.Dispatch;
using Hearthflex.Server.Hosting;
using Hearthflex.Storage;
using Hearthflex.Tests.Identification;
using Hearthflex.Tests.Server.Dispatch;
using Hearthflex.Workflows.Operating;
using Microsoft.Extensions.DependencyInjection;

namespace Hearthflex.Tests.Server.WebConsole;

public sealed partial class EventScreensTests
{
    private const string Noon = "/plan?start=2025-01-31T12:00&minutes=30", Id = "20250131-1200";

    private static readonly Instant Start = Instant.FromUtc(2025, 1, 31, 0, 0);

    [Fact]
    public async Task Plan_OnFirstOpening_ComparesThreeReleasesAndStoresNothing()
    {
        await using var server = await FourHeatPumps();
        using var client = await ConsoleClient.SignIn(server);
        var page = await client.Loaded("/plan");
        Assert.Contains("31 Jan 2025, 01:00 to 02:00", page.Text);
        Assert.Equal(3, Regex.Count(page.Text, "Save and approve"));
        Assert.Empty(server.Store.Events.All());

        using var viewer = await ConsoleClient.SignIn(server, server.Key(Role.Viewer));
        var seen = await viewer.Loaded("/plan");
        Assert.Equal((3, 0), (Regex.Count(seen.Text, "Promised reduction"), Regex.Count(seen.Text, "Save")));
        Assert.Equal(403, (await viewer.Post("/plan", Form(page, "shaped"))).Status);

        (string Query, string Words)[] faults =
        [
            ("start=soon&minutes=30", "The start is not a date"), ("start=2025-01-31T12:00&minutes=2", "5 to 1,440 minutes"),
            ("start=2030-01-01T12:00&minutes=30", "give a steady temperature"),
        ];
        foreach (var (query, words) in faults)
        {
            Assert.Contains(words, (await client.Loaded($"/plan?{query}")).Text);
        }
    }

    [Fact]
    public async Task Plan_OutOfReach_LinksToATargetThatWorks()
    {
        await using var server = await FourHeatPumps();
        using var client = await ConsoleClient.SignIn(server);
        var refused = await client.Loaded($"{Noon}&target=500");
        Assert.Contains("500 kW cannot be promised", refused.Text);
        Assert.DoesNotContain("Save", refused.Text);
        var link = WebUtility.HtmlDecode(Remedy().Match(refused.Html).Groups[1].Value);
        Assert.Contains("Save and approve", (await client.Loaded(link)).Text);
    }

    [Fact]
    public async Task SaveAndApprove_SentAgain_MakesOneEventAndLiftsNoHalt()
    {
        await using var server = await FourHeatPumps();
        using var client = await ConsoleClient.SignIn(server);
        (string, string)[] form = [.. Form(await client.Loaded(Noon), "together"), ("approve", "together")];
        var answers = await Task.WhenAll(client.Post("/plan", form), client.Post("/plan", form));
        Assert.All(answers, answer => Assert.Equal($"/events/{Id}", answer.Path));
        Assert.Equal(
            Assert.Single(server.Store.Events.All()).Commands, server.Store.Orders.Of(Id).Select(order => order.Command));

        Assert.Contains("Automatic approvals are halted", (await client.Post("/release-all", ("event", Id))).Text);
        await client.Post("/plan", form);
        Assert.True(server.Store.Orders.IsHalted);
        Assert.All(server.Store.Orders.Of(Id), order => Assert.Equal(OrderState.Skipped, order.State));
    }

    [Fact]
    public async Task SaveAndApprove_AfterAHomeTookTheDayOff_ApprovesNothing()
    {
        await using var server = await FourHeatPumps();
        using var client = await ConsoleClient.SignIn(server);
        var form = Form(await client.Loaded(Noon), "shaped");
        await server.Json("POST homes/a/not-today");
        var page = await client.Post("/plan", [.. form, ("approve", "shaped")]);
        Assert.Contains("differs from the preview", page.Text);
        Assert.False(server.Store.Orders.Has(Id));
        Assert.Equal(["b", "c", "d"], server.Store.Events.Find(Id)!.Commands.Select(command => command.Home).Distinct().Order());

        await client.Post($"/events/{Id}/approve");
        Assert.True(server.Store.Orders.Has(Id));
        Assert.Contains("can be verified once it has ended, at 12:30", (await client.Post($"/events/{Id}/verify")).Text);
        await client.Post($"/events/{Id}/cancel");
        Assert.Equal(EventStatus.Cancelled, server.Store.Events.Find(Id)!.Status);
    }

    [Fact]
    public async Task Plan_ThatUndercutsAnApprovedEvent_MustBeForced()
    {
        await using var server = await FourHeatPumps();
        const string Body = """{"durationMinutes": 30, "controlShare": 0, "release": "together", "start": """;
        await server.Json("POST events", Body + """ "2025-01-31T12:30:00Z", "id": "sold", "homes": ["a"]}""");
        await server.Json("POST events/sold/approve");

        using var client = await ConsoleClient.SignIn(server);
        Assert.Contains("Force the plan", (await client.Loaded(Noon)).Text);
        Assert.Equal(3, Regex.Count((await client.Loaded($"{Noon}&force=yes")).Text, "Save and approve"));
        var refusal = await server.Send("POST events", Body + """ "2025-01-31T12:00:00Z"}""");
        Assert.Equal((409, "approved-promise"), (refusal.Status, refusal.Json.GetProperty("limit").GetString()));
        Assert.Equal(201, (await server.Send("POST events", Body + """ "2025-01-31T12:00:00Z", "force": true}""")).Status);
    }

    [Fact]
    public async Task Plan_CountsOnlyHomesInReach_UnlessDevicesAreIgnored()
    {
        await using var server = await FourHeatPumps();
        server.Store.Homes.Save([server.Store.Homes.Find("a")! with { DeviceProtocol = "shelly", DeviceAddress = "relay" }]);
        using var client = await ConsoleClient.SignIn(server);
        Assert.Contains("are left out (3): b, c, d", (await client.Loaded(Noon)).Text);

        const string Body = """{"durationMinutes": 30, "controlShare": 0, "start": """;
        var plan = await server.Json("POST events", Body + """ "2025-01-31T06:00:00Z"}""");
        var study = await server.Json("POST events", Body + """ "2025-01-31T18:00:00Z", "ignoreDevices": true}""");
        Assert.Equal((1, 3), (plan.GetProperty("homes").GetInt32(), plan.GetProperty("unreachableHomes").GetInt32()));
        Assert.Equal(4, study.GetProperty("homes").GetInt32());
    }

    [Fact]
    public async Task Event_CountsItsOrders_AndPagesThroughThoseThatFailed()
    {
        await using var server = await TestServer.Start(new ServerOptions { Clock = new ServerClock(Start) });
        var window = new Interval(Start - Duration.FromHours(3), Start - Duration.FromHours(2));
        var commands = Enumerable.Range(0, 30)
            .Select(i => new Command($"<h{i}>", CommandAction.Block, window.Start, window.End)).ToList();
        server.Store.Events.Save(new FlexEvent("a/b", window, commands, null, EventStatus.Planned));
        server.Store.Orders.Save(commands.Select((command, i) => i < 23
            ? new Order("a/b", i, command) { State = OrderState.Failed, SentAt = window.Start, Note = "No answer." }
            : new Order("a/b", i, command)
            {
                State = OrderState.Done,
                SentAt = window.Start,
                ConfirmedAt = window.Start,
                IsSpare = i > 27,
            }));
        using var client = await ConsoleClient.SignIn(server);
        var page = await client.Loaded("/events/a%2Fb?page=2");
        string[] expected =
            ["Confirmed 7 of 30", "Failed 23", "Spares 2", "23 commands: No answer.", "21 to 23 of 23", "<h22>", "<h29>"];
        Assert.All(expected, words => Assert.Contains(words, page.Text));
        Assert.DoesNotContain("<h19>", page.Text);
        Assert.DoesNotContain("<h22>", page.Html);
        Assert.Contains("has readings for all of", (await client.Loaded((await client.Post("/events/a%2Fb/verify")).Path)).Text);
        Assert.Equal(404, (await client.Get("/events/a%2Fb/settlement.csv")).Status);
    }

    [Fact]
    public async Task Verify_GivesASettlementOfTheMeteredLoad()
    {
        await using var server = await FourHeatPumps();
        var window = new Interval(Start - Duration.FromHours(12), Start - Duration.FromHours(11));
        server.Store.Events.Save(
            new FlexEvent(
                "e", window, [new Command("a", CommandAction.Block, window.Start, window.End)], null, EventStatus.Imported));
        using var client = await ConsoleClient.SignIn(server);
        Assert.Contains("Download the settlement", (await client.Loaded((await client.Post("/events/e/verify")).Path)).Text);
        var rows = (await client.Get("/events/e/settlement.csv")).Html.Split('\n').Select(line => line.Split(','))
            .Where(cells => cells.Contains("event") && cells[0] == "e").ToList();
        Assert.Equal(4, rows.Count);
        Assert.Equal(
            PaperMethodTests.Meter()
                .Mean(window), rows.Average(cells => double.Parse(cells[8], CultureInfo.InvariantCulture)), 0.002);
    }

    [Fact]
    public async Task Events_ArePaged_TheLatestFirst()
    {
        await using var server = await TestServer.Start();
        for (var day = 0; day < 27; day++)
        {
            var window = new Interval(Start + Duration.FromDays(day), Start + Duration.FromDays(day + 0.1));
            server.Store.Events.Save(new FlexEvent($"day-{day}", window, [], null, EventStatus.Cancelled));
        }

        using var client = await ConsoleClient.SignIn(server);
        Assert.Equal(
            ["day-1", "day-0"], Regex.Matches((await client.Get("/events?page=2")).Text, @"day-\d+")
                .Select(match => match.Value));
    }

    [Fact]
    public async Task ReleaseAll_PastTheRateLimit_StillReleases()
    {
        var clock = new ServerClock(Start);
        await using var server = await TestServer.Start(
            new ServerOptions { Clock = clock, RequestsPerMinute = 10 }, store => store.Homes.Save([Relays.Home("a")]),
            services => services.AddSingleton<IDevices>(new Relays(clock.Uptime)));
        var window = new Interval(Start, Start + Duration.FromHours(1));
        server.Store.Events.Save(
            new FlexEvent(
                "e", window, [new Command("a", CommandAction.Block, window.Start, window.End)], null, EventStatus.Planned));
        Approval.Approve(server.Store, "e", Start);
        await Soon.Until(() => server.Store.Orders.Of("e")[0].IsRunning);
        using var client = await ConsoleClient.SignIn(server);
        using var form = new FormUrlEncodedContent([new("token", await client.Token())]);
        await Soon.Until(async () => (await client.Get("/events")).Status == 429);
        await client.Send("/release-all", form);
        await Soon.Until(() => server.Store.Orders.Of("e")[0] is { IsRunning: false, Reason: OrderReason.AllReleased });
        Assert.True(server.Store.Events.Headings("e")[0].WasReleased);
    }

    [Fact]
    public async Task Event_ThatHasRun_CannotBeCancelled()
    {
        await using var server =
            await TestServer.Start(new ServerOptions { Clock = new ServerClock(Start + Duration.FromHours(2)) });
        var command = new Command("a", CommandAction.Block, Start, Start + Duration.FromHours(1));
        server.Store.Events.Save(
            new FlexEvent("e", new Interval(command.From, command.Until), [command], null, EventStatus.Planned));
        server.Store.Orders.Save([new Order("e", 0, command) { State = OrderState.Done, SentAt = Start }]);
        using var client = await ConsoleClient.SignIn(server);
        Assert.Contains("has finished", (await client.Post("/events/e/cancel")).Text);
        Assert.Equal(EventStatus.Planned, server.Store.Events.Find("e")!.Status);
    }

    /// <summary>The hidden fields with which the page would save this release.</summary>
    private static (string Name, string Value)[] Form(Shown page, string release) =>
    [
        .. Hidden().Matches(page.Html.Split("<form").Single(form => form.Contains($"name=\"release\" value=\"{release}\"")))
            .Select(match => (Name: match.Groups[1].Value, Value: WebUtility.HtmlDecode(match.Groups[2].Value)))
            .Where(field => field.Name != "token"),
    ];

    private static async Task<TestServer> FourHeatPumps()
    {
        var server = await TestServer.Start(new ServerOptions { Clock = new ServerClock(Start) });
        var (kw, celsius) = (PaperMethodTests.Meter(), PaperMethodTests.Temperatures);
        await server.Json("POST readings?unit=kw", "time,a,b,c,d\n" + string.Join(
            '\n', Enumerable.Range(0, kw.Count).Select(i => $"{kw.TimeAt(i)},{string.Join(',', Enumerable.Repeat(kw[i], 4))}")));
        await server.Json("POST weather", "time,temperature_c\n"
            + string.Join('\n', Enumerable.Range(0, celsius.Count).Select(i => $"{celsius.TimeAt(i)},{celsius[i]}")));
        await server.Job("POST identify");
        return server;
    }

    [GeneratedRegex("type=\"hidden\" name=\"([^\"]+)\" value=\"([^\"]*)\"")]
    private static partial Regex Hidden();

    [GeneratedRegex("href=\"([^\"]+)\">Set the target")]
    private static partial Regex Remedy();
}
