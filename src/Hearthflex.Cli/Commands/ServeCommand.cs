using System.CommandLine;
using Hearthflex.Cli.Options;
using Hearthflex.Cli.Shell;
using Hearthflex.Server.Cluster;
using Hearthflex.Server.Hosting;
using Hearthflex.Server.OpenAdr;
using Hearthflex.Workflows.Events;

namespace Hearthflex.Cli.Commands;

internal sealed class ServeCommand
{
    private readonly Option<string>
        _urls = new("--urls") { Description = "Where to listen [default: http://127.0.0.1:5080]", HelpName = "URL" },
        _watch = new("--watch") { Description = "Import the meter files that appear in this folder", HelpName = "DIR" },
        _weather = new(
            "--weather-url")
        { Description = "Fetch forecasts from this Open-Meteo-compatible address", HelpName = "URL" };

    private readonly Option<bool>
        _dryRun = new("--dry-run") { Description = "Check and journal every command, but send none" },
        _steer = new("--steer") { Description = "Run the broadcast controller on the broker" },
        _demo = new(
            "--demo")
        { Description = "Serve simulated homes, with a broker and a store that last as long as the server" };

    private readonly Option<int?>
        _homes = new("--homes") { Description = "With --demo: how many homes [default: 200]", HelpName = "N" },
        _speed = new("--speed")
        {
            Description = "With --demo: how many times faster than real the clock runs [default: 30]",
            HelpName = "N",
        };

    private readonly BrokerOptions _broker = new();
    private readonly ClusterOptions _cluster = new();
    private readonly OpenAdrOptions _openAdr = new();

    public static Command Create()
    {
        var self = new ServeCommand();
        return new Verb(
            "serve", "Run the loop unattended, with a web console and an HTTP API.", "serve --watch inbox --dry-run", self.Run)
        {
            self._urls, self._watch, self._weather, self._dryRun, self._steer, self._demo, self._homes, self._speed,
            self._broker.All, self._openAdr.All, self._cluster.All,
        };
    }

    private void Run(Invocation run)
    {
        var usual = new ServerOptions();
        var options = usual with
        {
            Urls = run.Get(_urls) ?? usual.Urls,
            IsDryRun = run.Get(_dryRun),
            WatchedFolder = run.Get(_watch) is { } folder ? Directory.CreateDirectory(folder).FullName : null,
            WeatherUrl = run.Get(_weather) is { } url ? Parsers.Address(url, "--weather-url", "http", "https") : null,
        };
        var addresses = options.Urls.Replace('*', 'x').Replace('+', 'x').Split(';');
        if (addresses.Any(address => !Parsers.Address(address, "--urls", "http").IsLoopback))
        {
            run.Warn(
                "The server can be reached from other machines, and speaks plain HTTP. Put a proxy with TLS in front of it.");
        }

        var broker = _broker.Read(run);
        var ven = _openAdr.Read(run, options.IsDryRun, run.Get(_demo));
        var node = _cluster.Read(run);
        if (node is not null && (run.Get(_demo) || options.IsDryRun))
        {
            // One such node would take its share of the homes, and send them nothing.
            throw new InputException("--demo and --dry-run are for a server on its own. Leave them out, or --cluster.");
        }

        if (run.Get(_demo))
        {
            if (broker is not null)
            {
                throw new InputException("The demo has a broker of its own. Leave out --mqtt or --demo.");
            }

            ServeDemo.Run(run, options, run.Get(_homes) ?? 200, run.Get(_speed) ?? 30, run.Get(_steer));
            return;
        }

        if ((run.Get(_homes) ?? run.Get(_speed)) is not null || (run.Get(_steer) && broker is null))
        {
            throw new InputException("--homes and --speed need --demo, and --steer needs --mqtt. Add that, or leave them out.");
        }

        if (broker is null && !options.IsDryRun)
        {
            run.Warn("There is no broker, so every command will be skipped. Give --mqtt.");
        }

        var store = run.OpenOrCreateStore();
        store.Settings.KeepFirstZone(run.GivenZone);
        if (node is not null)
        {
            if (!store.IsShared)
            {
                throw new InputException("A cluster needs PostgreSQL. Move the store there with 'hearthflex store copy'.");
            }

            ClusterHost.CheckRedis(node.Redis);
        }

        var steeredGroup = run.Get(_steer) && !options.IsDryRun ? run.Group : null;
        if (steeredGroup is not null)
        {
            // It refuses a group that no home is in.
            _ = store.Homes.All(steeredGroup);
        }
        else if (run.Get(_steer) && !options.IsDryRun)
        {
            run.Warn("The steered homes are not known, so other events may use them and nothing can be verified. Give --group.");
        }

        // A server that was killed could not say that its steering had ended.
        if (node is null)
        {
            SteeredGroup.Set(store, steeredGroup);
        }

        Serving.UntilStopped(run, store, options with { IsClustered = node is not null, SteeredGroup = steeredGroup }, services =>
        {
            Serving.AddBroker(VenLoop.Add(services, ven), options.IsDryRun ? null : broker, run.Get(_steer));
            if (node is not null)
            {
                ClusterHost.AddTo(services, store, node);
            }
        });
    }
}
