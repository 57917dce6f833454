using Hearthflex.Homes;
using Hearthflex.Planning;
using Hearthflex.Storage;
using Hearthflex.Workflows.Operating;

namespace Hearthflex.Tests.Server.WebConsole.Browser;

[Collection(typeof(Chromium))]
public sealed class HouseholdJourneyTests(Chromium chromium)
{
    private static readonly Interval Window = new(Instant.FromUtc(2025, 2, 3, 17, 0), Instant.FromUtc(2025, 2, 3, 17, 45));

    private static readonly Home[] Homes =
    [
        new("mine") { DeviceProtocol = "shelly", DeviceAddress = "relay-1" },
        new("neighbour") { DeviceProtocol = "shelly", DeviceAddress = "relay-2" },
    ];

    [Theory]
    [InlineData("Not today", "We will not pause your heating before midnight.", true)]
    [InlineData("Opt out until further notice", "You have opted out.", false)]
    public async Task Household_EndsItsOwnRunningBlock(string button, string answer, bool takesPartTomorrow)
    {
        await using var site = await ConsoleSite.Start(chromium, Window.Start, Homes);
        site.Store.Settings.KeepFirstZone(DateTimeZoneProviders.Tzdb["Europe/Zurich"]);
        site.Store.Homes.Save(Homes);
        site.Store.Events.Save(new FlexEvent(
            "e", Window, [.. Homes.Select(home => new Command(home.Id, CommandAction.Block, Window.Start, Window.End))], [],
            EventStatus.Planned));
        Approval.Approve(site.Store, "e", site.Time.Now);
        await site.Time.RunTo(Window.Start + Duration.FromMinutes(2), site.Relays, new HashSet<string>());
        string[] Blocked() => [.. site.Relays.Held().Where(held => held.Until > site.Time.Now).Select(held => held.Home)];
        var tab = await site.NewTab(Tab.Phone);

        await tab.SignInByLink(site.Key(Role.Household, "mine"));
        Assert.EndsWith("/my", tab.Page.Url, StringComparison.Ordinal);
        await tab.Sees("Your heating is paused until 18:45");
        await tab.Inspect();
        Assert.Equal(["mine", "neighbour"], Blocked());
        await tab.Follow(tab.Button(button));

        // The clock stands still, so the relay's own timer cannot be what ends the block.
        await Soon.Until(() => !Blocked().Contains("mine"));
        Assert.Equal(["neighbour"], Blocked());
        await tab.Sees(answer);
        await tab.Sees("Your heating is not paused");
        await tab.Sees("ended early");
        var tomorrow = new Interval(Window.Start + Duration.FromDays(1), Window.End + Duration.FromDays(1));
        Assert.Equal(takesPartTomorrow, site.Store.Homes.Find("mine")!.IsAvailable(tomorrow, site.Store.Settings.Zone!));
        tab.AssertFaultless();
    }

    [Fact]
    public async Task Household_KeepsItsLevelAndQuietHours_SetByKeyboardAlone()
    {
        await using var site = await ConsoleSite.Start(chromium, Window.Start, Homes);
        site.Store.Homes.Save(Homes);
        var tab = await site.NewTab(Tab.Phone);
        var keys = tab.Page.Keyboard;
        await tab.SignInByLink(site.Key(Role.Household, "mine"));

        await tab.TabTo(tab.Field("Medium"));
        await keys.PressAsync("ArrowDown");
        await tab.TabTo(tab.Button("Save my level"));
        await keys.PressAsync("Enter");
        await tab.Sees("Saved.", "#flexibility");

        // Morning hours are typed alike on a clock of 12 hours and one of 24.
        await tab.TabTo(tab.Field("From"));
        await keys.TypeAsync("0600A");
        await tab.TabTo(tab.Field("Until"));
        await keys.TypeAsync("0830A");
        await tab.TabTo(tab.Button("Add quiet hours"));
        await keys.PressAsync("Enter");
        await tab.Sees("Saved.", "#quiet-hours");
        await tab.Inspect();

        await tab.Page.GotoAsync("/my");
        await tab.Sees("06:00 to 08:30");
        Assert.True(await tab.Field("High").IsCheckedAsync());
        var saved = site.Store.Homes.Find("mine")!;
        Assert.Equal(Flexibility.High, saved.Flexibility);
        Assert.Equal([new QuietHours(new LocalTime(6, 0), new LocalTime(8, 30))], saved.QuietHours);
        tab.AssertFaultless();
    }
}
