using System.Collections.Concurrent;
using Deque.AxeCore.Commons;
using Microsoft.Playwright;

namespace Hearthflex.Tests.Server.WebConsole.Browser;

/// <summary>One person's window on the console. It notes every fault that a page shows.</summary>
internal sealed class Tab
{
    public const int Desktop = 1280, Phone = 390;

    private const string IsSettled =
        """() => document.readyState === "complete" && !!document.querySelector("main:not([aria-busy]):not(:has(.loading))")""";

    // A chart is drawn only when it comes near the screen.
    private const string ChartsAreDrawn = """
        () => {
          const late = [...document.querySelectorAll(".plot")]
            .find(plot => plot.clientWidth && plot.layout?.width !== plot.clientWidth);
          late?.scrollIntoView();
          return !late;
        }
        """;

    private const string SeriousFindings = """
        async () => (await axe.run({ resultTypes: ["violations"] })).violations
          .filter(rule => ["serious", "critical"].includes(rule.impact))
          .map(({ id, nodes: [first] }) => `${id} in ${first.html}: ${first.failureSummary}`)
        """;

    private static readonly string Axe = new BundledAxeScriptProvider().GetScript();

    private readonly ConcurrentQueue<string> _faults = [];

    private Tab(IPage page) => Page = page;

    public IPage Page { get; }

    public IReadOnlyCollection<string> Faults => _faults;

    /// <summary>An address that is meant to answer with an error, which the browser logs.</summary>
    public string? Refused { get; set; }

    public static async Task<Tab> Open(IBrowser browser, string origin, int width)
    {
        var context = await browser.NewContextAsync(new()
        {
            BaseURL = origin,
            ViewportSize = new() { Width = width, Height = 850 },
            Locale = "en-GB",
            ReducedMotion = ReducedMotion.Reduce,
        });
        context.SetDefaultTimeout((float)Soon.Limit.TotalMilliseconds);
        await context.AddInitScriptAsync(
            "addEventListener('securitypolicyviolation', e => console.error(`Policy: ${e.violatedDirective} ${e.blockedURI}`))");
        var tab = new Tab(await context.NewPageAsync());
        tab.Watch(origin);
        return tab;
    }

    public ILocator Button(string name) => Page.GetByRole(AriaRole.Button, new() { Name = name, Exact = true });

    public ILocator Link(string name) => Page.GetByRole(AriaRole.Link, new() { Name = name, Exact = true });

    public ILocator Field(string label) => Page.GetByLabel(label);

    /// <summary>Waits until the page shows the text.</summary>
    public Task Sees(string text, string within = "main") =>
        Page.Locator(within).GetByText(text).Filter(new() { Visible = true }).First.WaitForAsync();

    public async Task SignInByLink(string secret)
    {
        await Page.GotoAsync($"/sign-in#{secret}", new() { WaitUntil = WaitUntilState.Commit });
        await Button("Sign out").WaitForAsync();
    }

    /// <summary>Clicks, and waits for the page that it leads to.</summary>
    public async Task Follow(ILocator control)
    {
        await control.WaitForAsync();
        await Page.EvaluateAsync("document.documentElement.classList.add('left')");
        await control.ClickAsync();
        await Page.Locator("html:not(.left)").WaitForAsync();
        await Settle();
    }

    /// <summary>Presses Tab until the control has the focus.</summary>
    public async Task TabTo(ILocator control)
    {
        await Settle();
        for (var presses = 0; !await control.EvaluateAsync<bool>("control => control === document.activeElement"); presses++)
        {
            Assert.True(presses < 50, $"The keyboard does not reach {control}.");
            await Page.Keyboard.PressAsync("Tab");
        }
    }

    /// <summary>Waits until nothing is being worked out.</summary>
    public async Task Settle()
    {
        // The page is asked, since Playwright's load states are events that a busy machine can miss.
        await Page.WaitForFunctionAsync(IsSettled);
    }

    /// <summary>Checks the page as it stands: light on a desktop, then dark on a phone.</summary>
    public async Task Inspect()
    {
        var before = Page.ViewportSize!;
        await Settle();
        await Page.EvaluateAsync($"() => {{ {Axe}\n}}");
        foreach (var (scheme, width) in new[] { (ColorScheme.Light, Desktop), (ColorScheme.Dark, Phone) })
        {
            await Page.EmulateMediaAsync(new() { ColorScheme = scheme });
            await Page.SetViewportSizeAsync(width, before.Height);
            await Settle();
            await Page.WaitForFunctionAsync(ChartsAreDrawn);
            foreach (var finding in await Page.EvaluateAsync<string[]>(SeriousFindings))
            {
                Note($"{scheme}, {width} px: {finding}");
            }

            if (await Page.EvaluateAsync<int>("document.documentElement.scrollWidth") > width)
            {
                Note($"It scrolls sideways at {width} px.");
            }
        }

        await Page.SetViewportSizeAsync(before.Width, before.Height);
    }

    public async Task InspectEveryPageOfTheMenu()
    {
        var paths = await Page.Locator("header nav a").EvaluateAllAsync<string[]>("links => links.map(link => link.pathname)");
        Assert.Contains("/accuracy", paths);
        foreach (var path in paths)
        {
            await Page.GotoAsync(path);
            await Inspect();
        }
    }

    public void AssertFaultless() => Assert.True(_faults.IsEmpty, string.Join('\n', _faults.Distinct()));

    private void Watch(string origin)
    {
        Page.PageError += (_, error) => Note(error);
        Page.Console += (_, message) =>
        {
            var isMeant = Refused is not null && message.Location.Contains(Refused, StringComparison.Ordinal)
                && message.Text.StartsWith("Failed to load resource", StringComparison.Ordinal);
            if (message.Type == "error" && !isMeant)
            {
                Note($"Console: {message.Text} ({message.Location})");
            }
        };
        Page.Request += (_, request) =>
        {
            if (!new[] { $"{origin}/", $"blob:{origin}/", "data:" }.Any(own => request.Url.StartsWith(own, StringComparison.Ordinal)))
            {
                Note($"It asked for {request.Url}.");
            }
        };
        Page.Dialog += async (_, dialog) =>
        {
            if (dialog.Type != DialogType.Confirm)
            {
                Note($"It opened a dialog: {dialog.Message}");
            }

            await dialog.AcceptAsync();
        };
    }

    private void Note(string fault) => _faults.Enqueue($"{new Uri(Page.Url).PathAndQuery}: {fault}");
}
