using System.CommandLine;
using Hearthflex.Server;
using Hearthflex.Storage;
using Microsoft.Extensions.Hosting;
using Spectre.Console;

namespace Hearthflex.Cli.Commands;

internal sealed class ServeCommand
{
    private readonly Option<string>
        _urls = new("--urls") { Description = "Where to listen [default: http://127.0.0.1:5080]", HelpName = "URL" },
        _watch = new("--watch") { Description = "Import the meter files that appear in this folder", HelpName = "DIR" },
        _weather = new("--weather-url") { Description = "Fetch forecasts from this Open-Meteo-compatible address", HelpName = "URL" };

    private readonly Option<bool> _dryRun = new("--dry-run") { Description = "Check and journal every command, but send none" };

    public static Command Create()
    {
        var self = new ServeCommand();
        return new Verb("serve", "Run the loop unattended, with an HTTP API.", "serve --watch inbox --dry-run", self.Run)
        {
            self._urls, self._watch, self._weather, self._dryRun,
        };
    }

    public static Uri Address(string text, string option, params string[] schemes) =>
        Uri.TryCreate(text, UriKind.Absolute, out var uri) && schemes.Contains(uri.Scheme)
            ? uri
            : throw new InputException($"{option} is not an address that starts with {string.Join(" or ", schemes.Select(scheme => $"{scheme}://"))}.");

    private void Run(Invocation run)
    {
        var usual = new ServerOptions();
        var options = usual with
        {
            Urls = run.Get(_urls) ?? usual.Urls,
            IsDryRun = run.Get(_dryRun),
            WatchedFolder = run.Get(_watch) is { } folder ? Directory.CreateDirectory(folder).FullName : null,
            WeatherUrl = run.Get(_weather) is { } url ? Address(url, "--weather-url", "http", "https") : null,
        };
        if (options.Urls.Split(';').Any(address => !Address(address.Replace('*', 'x').Replace('+', 'x'), "--urls", "http").IsLoopback))
        {
            run.Warn("The server can be reached from other machines, and speaks plain HTTP. Put a proxy with TLS in front of it.");
        }

        var store = run.OpenOrCreateStore();
        store.Settings.KeepFirstZone(run.GivenZone);
        Serve(run, store, options);
    }

    private static void Serve(Invocation run, Store store, ServerOptions options)
    {
        using var alone = store.LockForServing();
        using var server = HearthflexServer.Build(store, options);
        try
        {
            server.StartAsync(run.Cancellation).GetAwaiter().GetResult();
        }
        catch (Exception fault) when (fault is IOException or InvalidOperationException or System.Net.Sockets.SocketException)
        {
            throw new InputException($"The server cannot listen on {options.Urls}: {fault.Message} Give other --urls.", fault);
        }

        if (store.Keys.All().TrueForAll(key => key.Revoked is not null))
        {
            run.Warn("There is no key yet, so only /healthz answers. Make one with 'hearthflex keys create NAME --role admin'.");
        }

        run.Print(new { server.Urls }, console => console.WriteLine($"Listening on {string.Join(" and ", server.Urls)}. Ctrl-C stops it."));
        server.WaitForShutdownAsync(run.Cancellation).GetAwaiter().GetResult();
    }
}
