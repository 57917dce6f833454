using Hearthflex.Homes;
using Hearthflex.Server;
using Hearthflex.Server.Demo;
using Hearthflex.Server.Dispatch;
using Hearthflex.Server.Hosting;
using Hearthflex.Storage;
using Hearthflex.Tests.Server.Devices;
using Microsoft.AspNetCore.Builder;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Logging.Abstractions;
using Microsoft.Playwright;

namespace Hearthflex.Tests.Server.WebConsole.Browser;

/// <summary>A server on an empty store, with simulated relays on a broker of its own, and a clock that the test moves.</summary>
internal sealed class ConsoleSite : IAsyncDisposable
{
    private readonly EmbeddedBroker _broker = new();
    private readonly List<Tab> _tabs = [];
    private readonly IBrowser _browser;
    private readonly WebApplication _server;

    private ConsoleSite(IBrowser browser, Instant now, IEnumerable<Home> withRelays)
    {
        (_browser, Time) = (browser, new DrivenTime(Store, now));
        Relays = new SimulatedDevices(_broker.Broker, withRelays, Time.Clock, NullLogger.Instance);
        _server = HearthflexServer.Build(
            Store,
            new ServerOptions { Urls = "http://127.0.0.1:0", Clock = Time.Clock, Logs = false },
            services => Time.AddDevicesTo(services.AddHostedService(_ => Relays), _broker.Broker));
    }

    public Store Store { get; } = Store.Temporary();

    public DrivenTime Time { get; }

    public SimulatedDevices Relays { get; }

    /// <param name="withRelays">The homes whose relays answer. They are not put into the store.</param>
    public static async Task<ConsoleSite> Start(Chromium chromium, Instant now, IEnumerable<Home> withRelays)
    {
        var site = new ConsoleSite(await chromium.Start(), now, withRelays);
        await site._server.StartAsync(TestContext.Current.CancellationToken);
        await Soon.Until(() => site.Relays.IsConnected && site.Product<IDevices>().IsConnected);
        return site;
    }

    public T Product<T>()
        where T : notnull => _server.Services.GetRequiredService<T>();

    public string Key(Role role, string? home = null) => Store.Keys.Create("Kim", role, home, Time.Now).Secret;

    public async Task<Tab> NewTab(int width = Tab.Desktop)
    {
        _tabs.Add(await Tab.Open(_browser, _server.Urls.First(), width));
        return _tabs[^1];
    }

    public async ValueTask DisposeAsync()
    {
        await Task.WhenAll(_tabs.Select(tab => tab.Page.Context.CloseAsync()));
        await _server.StopAsync();
        await _server.DisposeAsync();
        _broker.Dispose();
        Store.Dispose();
    }
}
