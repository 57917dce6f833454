using Hearthflex.Homes;
using Hearthflex.Series;
using Hearthflex.Storage;

namespace Hearthflex.Tests.Server.WebConsole.Browser;

[Collection(typeof(Chromium))]
public sealed class PageTests(Chromium chromium)
{
    private static readonly Instant Now = Instant.FromUtc(2025, 2, 3, 12, 0);

    [Fact]
    public async Task Pages_HaveNoFault_WhenEmptyOrNotFound()
    {
        await using var site = await ConsoleSite.Start(chromium, Now, []);
        var tab = await site.NewTab();
        await tab.SignInByLink(site.Key(Role.Operator));

        await tab.InspectEveryPageOfTheMenu();
        tab.Refused = "/events/none";
        Assert.Equal(404, (await tab.Page.GotoAsync(tab.Refused))!.Status);
        await tab.Sees("There is no event 'none'.");
        await tab.Inspect();

        tab.AssertFaultless();
    }

    [Fact]
    public async Task Home_NamedAsAScript_StaysText()
    {
        const string Name = "</script><script>alert(1)</script>";
        await using var site = await ConsoleSite.Start(chromium, Now, []);
        site.Store.Homes.Save([new Home(Name) { Groups = ["<script>"] }, new Home("plain")]);
        site.Store.Readings.Save(
            Name, [.. Enumerable.Range(-48, 48).Select(i => new Reading(Now.ToUnixTimeSeconds() + 900 * i, 1, 900))]);
        var (staff, household) = (await site.NewTab(), await site.NewTab(Tab.Phone));

        await staff.SignInByLink(site.Key(Role.Operator));
        await staff.Follow(staff.Link("Homes"));
        await staff.Field("Search").FillAsync("<script>");
        await staff.Sees("1 to 1 of 1");
        await staff.Follow(staff.Link(Name));
        await staff.Sees(Name, "h1");
        await staff.Inspect();
        await household.SignInByLink(site.Key(Role.Household, Name));
        await household.Sees(Name);

        // Had the name become a script, the policy would have stopped it, and that counts as a fault.
        staff.AssertFaultless();
        household.AssertFaultless();
    }
}
