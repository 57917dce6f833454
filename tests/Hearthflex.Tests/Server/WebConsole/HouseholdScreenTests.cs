using Hearthflex.Homes;
using Hearthflex.Planning;
using Hearthflex.Server.Dispatch;
using Hearthflex.Server.Hosting;
using Hearthflex.Storage;
using Hearthflex.Tests.Server.Dispatch;
using Hearthflex.Workflows.Operating;
using Microsoft.Extensions.DependencyInjection;

namespace Hearthflex.Tests.Server.WebConsole;

public sealed class HouseholdScreenTests
{
    private const string Villa = "villa-7";

    // 00:30 in Berlin, on a day of 23 hours.
    private static readonly Instant Start = Instant.FromUtc(2025, 3, 29, 23, 30);

    [Fact]
    public async Task NotToday_ReleasesTheHomeUntilLocalMidnight_AndCanBeUndone()
    {
        await using var server = await Serve();
        Plan(server.Store, "now", 0, approves: true);
        Plan(server.Store, "later", 10, approves: true);
        Plan(server.Store, "tomorrow", 30, approves: true);
        Plan(server.Store, "mere-plan", 15, approves: false);
        Plan(server.Store, "cancelled", 18, approves: true);
        server.Store.Events.SetStatus("cancelled", EventStatus.Cancelled);
        await Soon.Until(() => server.Store.Orders.Of("now")[0].State == OrderState.Active);
        using var client = await ConsoleClient.SignIn(server, server.Key(Role.Household, Villa));
        var text = (await client.Get("/my")).Text;
        Assert.Contains("Your heating is paused until 01:30", text);
        Assert.Contains(
            "Coming pauses Today , 11:30 to 12:30 Paused for 1 h. Tomorrow , 07:30 to 08:30 Paused for 1 h. Earlier", text);

        await client.Post("/my/not-today");
        await Soon.Until(() => server.Store.Orders.Of("now")[0].State == OrderState.Done);
        Assert.Equal(
            new Interval(Instant.FromUtc(2025, 3, 29, 23, 0), Instant.FromUtc(2025, 3, 30, 22, 0)),
            server.Store.Homes.Find(Villa)!.DayOff);
        text = (await client.Get("/my")).Text;
        Assert.All(["is not paused", "Coming pauses Tomorrow", "ended early"], words => Assert.Contains(words, text));
        Assert.Contains("Coming pauses Today , 11:30", (await client.Post("/my/not-today", ("undo", "yes"))).Text);
    }

    [Fact]
    public async Task DayOff_OutlastsAnImportAndANewContract()
    {
        await using var server = await Serve();
        await server.Json($"POST homes/{Villa}/not-today");
        await server.Json("POST homes", $"home,opted_out,rated_kw\n{Villa},false,3\n");
        var home = await server.Json($"PUT homes/{Villa}", "{}");
        Assert.Equal(Instant.FromUtc(2025, 3, 30, 22, 0).ToDateTimeOffset(), home.GetProperty("dayOffUntil").GetDateTimeOffset());
        await server.Json($"DELETE homes/{Villa}/not-today");
        Assert.Null(server.Store.Homes.Find(Villa)!.DayOff);
    }

    [Fact]
    public async Task Preferences_ChangeAlone_AndLeaveNoTraceAfterAnErasure()
    {
        await using var server = await Serve();
        Home Stored() => server.Store.Homes.Find(Villa)!;
        server.Store.Homes.Save([Stored() with { Flexibility = new Flexibility(3) }]);
        using var client = await ConsoleClient.SignIn(server, server.Key(Role.Household, Villa));
        await client.Post("/my/quiet-hours", ("from", "22:00"), ("until", "06:00"));
        await client.Post("/my/quiet-hours", ("from", "12:00"), ("until", "13:00"));
        await client.Post("/my/quiet-hours", ("from", "22:00"), ("until", "06:00"), ("remove", "yes"));
        Assert.Equal(400, (await client.Post("/my/quiet-hours", ("from", "09:00"), ("until", "09:00"))).Status);
        Assert.Contains(
            "Your own setting Rooms may get up to about 1.5 °C", (await client.Post("/my/flexibility", ("level", "own"))).Text);
        Assert.Equal([new QuietHours(new LocalTime(12, 0), new LocalTime(13, 0))], Stored().QuietHours);

        await client.Post("/my/flexibility", ("level", "high"));
        await client.Post("/my/opt-out");
        Assert.Equal((6, true), (Stored().Flexibility!.Factor, Stored().OptedOut));
        await client.Post("/my/opt-out", ("undo", "yes"));
        Assert.False(Stored().OptedOut);

        await Soon.Until(() => server.Store.Audit.After(0, 99).Exists(entry => entry.What == $"DELETE /homes/{Villa}/opt-out"));
        server.Store.Erase(Villa);
        Assert.DoesNotContain(Villa, server.StoredText());
    }

    [Fact]
    public async Task StaffKey_HasNoHome()
    {
        await using var server = await Serve();
        using var client = await ConsoleClient.SignIn(server);
        Assert.Contains("belongs to no home", (await client.Get("/my")).Text);
        Assert.Equal(400, (await client.Post("/my/opt-out")).Status);
    }

    private static Task<TestServer> Serve()
    {
        var clock = new ServerClock(Start);
        return TestServer.Start(
            new ServerOptions { Clock = clock },
            store =>
            {
                store.Settings.KeepFirstZone(DateTimeZoneProviders.Tzdb["Europe/Berlin"]);
                store.Homes.Save([Relays.Home("relay") with { Id = Villa }]);
            },
            services => services.AddSingleton<IDevices>(new Relays(clock.Uptime)));
    }

    private static void Plan(Store store, string id, int inHours, bool approves)
    {
        var window = new Interval(Start + Duration.FromHours(inHours), Start + Duration.FromHours(inHours + 1));
        store.Events.Save(new FlexEvent(id, window, [new Command(Villa, CommandAction.Block, window.Start, window.End)], null,
            EventStatus.Planned));
        if (approves)
        {
            Approval.Approve(store, id, Start);
        }
    }
}
