namespace Hearthflex.Tests.Server.WebConsole.Browser;

[Collection(typeof(Chromium))]
public sealed class TabTests(Chromium chromium)
{
    [Fact]
    public async Task Inspect_FindsNothingOnTheSignInPage_UntilItIsSpoilt()
    {
        await using var site = await ConsoleSite.Start(chromium, Instant.FromUtc(2025, 2, 3, 12, 0), []);
        var tab = await site.NewTab();
        await tab.Page.GotoAsync("/sign-in");
        await tab.Inspect();
        tab.AssertFaultless();

        await tab.Page.EvaluateAsync("""
            document.body.insertAdjacentHTML("beforeend", "<button style='width: 500px' onclick='history.back()'></button>");
            document.body.lastChild.click();
            """);
        await tab.Inspect();

        Assert.All(["button-name", "sideways at 390 px", "Policy: script-src"],
            kind => Assert.Contains(tab.Faults, fault => fault.Contains(kind, StringComparison.Ordinal)));
    }
}
