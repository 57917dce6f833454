using Microsoft.Playwright;

namespace Hearthflex.Tests.Server.WebConsole.Browser;

/// <summary>The system's Chromium, started for the first test that asks for it and shared by all.</summary>
[CollectionDefinition]
public sealed class Chromium : ICollectionFixture<Chromium>, IAsyncDisposable
{
    private const string Remedy =
        "Install Chromium (Debian: apt-get install chromium), or set HEARTHFLEX_TEST_CHROMIUM to its path.";

    private IPlaywright? _playwright;
    private IBrowser? _browser;

    public async Task<IBrowser> Start()
    {
        var given = Environment.GetEnvironmentVariable("HEARTHFLEX_TEST_CHROMIUM");
        var path = (string.IsNullOrEmpty(given) ? OnPath() : given) ?? throw Needed.Missing(Remedy);
        Assert.True(File.Exists(path), Remedy);
        _playwright ??= await Playwright.CreateAsync();

        // No name resolves, so neither a page nor the browser itself can call another host.
        return _browser ??= await _playwright.Chromium.LaunchAsync(new()
        {
            ExecutablePath = path,
            Timeout = (float)Soon.Limit.TotalMilliseconds,
            Args = ["--disable-gpu", "--disable-quic", "--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1"],
        });
    }

    public async ValueTask DisposeAsync()
    {
        await (_browser?.CloseAsync() ?? Task.CompletedTask);
        _playwright?.Dispose();
    }

    private static string? OnPath() => (Environment.GetEnvironmentVariable("PATH") ?? "").Split(Path.PathSeparator)
        .SelectMany(folder => new[] { Path.Combine(folder, "chromium"), Path.Combine(folder, "chromium-browser") })
        .FirstOrDefault(File.Exists);
}
