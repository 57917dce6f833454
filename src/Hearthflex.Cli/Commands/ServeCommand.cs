using System.CommandLine;
using Hearthflex.Server;
using Hearthflex.Server.Cluster;
using Hearthflex.Server.Demo;
using Hearthflex.Server.Devices;
using Hearthflex.Server.OpenAdr;
using Hearthflex.Storage;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Hosting;

namespace Hearthflex.Cli.Commands;

internal sealed class ServeCommand
{
    private readonly Option<string>
        _urls = new("--urls") { Description = "Where to listen [default: http://127.0.0.1:5080]", HelpName = "URL" },
        _watch = new("--watch") { Description = "Import the meter files that appear in this folder", HelpName = "DIR" },
        _weather = new("--weather-url") { Description = "Fetch forecasts from this Open-Meteo-compatible address", HelpName = "URL" };

    private readonly Option<bool>
        _dryRun = new("--dry-run") { Description = "Check and journal every command, but send none" },
        _steer = new("--steer") { Description = "Run the broadcast controller on the broker" },
        _demo = new("--demo") { Description = "Serve simulated homes, with a broker and a store that last as long as the server" };

    private readonly Option<int?>
        _homes = new("--homes") { Description = "With --demo: how many homes [default: 200]", HelpName = "N" },
        _speed = new(
            "--speed")
        { Description = "With --demo: how many times faster than real the clock runs [default: 30]", HelpName = "N" };

    private readonly BrokerOptions _broker = new();
    private readonly ClusterOptions _cluster = new();
    private readonly OpenAdrOptions _openAdr = new();

    public static Command Create()
    {
        var self = new ServeCommand();
        var verb = new Verb("serve", "Run the loop unattended, with a web console and an HTTP API.", "serve --watch inbox --dry-run", self.Run)
        {
            self._urls, self._watch, self._weather, self._dryRun, self._steer, self._demo, self._homes, self._speed,
        };
        self._broker.All.Concat(self._openAdr.All).Concat(self._cluster.All).ToList().ForEach(verb.Add);
        return verb;
    }

    public static Uri Address(string text, string option, params string[] schemes) =>
        Uri.TryCreate(text, UriKind.Absolute, out var uri) && schemes.Contains(uri.Scheme)
            ? uri
            : throw new InputException(
                $"{option} is not an address that starts with {string.Join(" or ", schemes.Select(scheme => $"{scheme}://"))}.");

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
            ServeDemo(run,
                broker is null ? options : throw new InputException("The demo has a broker of its own. Leave out --mqtt or --demo."));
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
            ClusterHost.CheckRedis(store.IsShared
                ? node.Redis
                : throw new InputException("A cluster needs PostgreSQL. Move the store there with 'hearthflex store copy'."));
        }

        Serve(run, store, options with { IsClustered = node is not null }, services =>
        {
            AddBroker(VenLoop.Add(services, ven), options.IsDryRun ? null : broker, run.Get(_steer));
            if (node is not null)
            {
                ClusterHost.AddTo(services, store, node);
            }
        });
    }

    private static void AddBroker(IServiceCollection services, Broker? broker, bool steers)
    {
        if (broker is not null)
        {
            MqttDevices.AddTo(services, broker);
            if (steers)
            {
                services.AddRunning<LiveSteering>();
            }
        }
    }

    private void ServeDemo(Invocation run, ServerOptions options)
    {
        var speed = run.Get(_speed) ?? 30;
        Simulation.Require.Within("speed", speed, 1, 300);
        using var store = Store.Temporary();
        using var embedded = new EmbeddedBroker();
        var demo = run.WithProgress(
            "Simulating homes", progress => new DemoPortfolio(store, run.Get(_homes) ?? 200, 1, progress, run.Cancellation));
        var clock = new ServerClock(demo.Evening - Duration.FromHours(1), speed);
        var key = store.Keys.Create("demo", Role.Admin, null, clock.GetCurrentInstant()).Secret;
        void Add(IServiceCollection services)
        {
            demo.AddTo(services, embedded.Broker);
            AddBroker(services, options.IsDryRun ? null : embedded.Broker, run.Get(_steer));
            if (run.Get(_steer) && !options.IsDryRun)
            {
                services.AddRunning<DemoSubstation>();
            }
        }

        Serve(run, store, options with { Clock = clock, IsDemo = true }, Add, key, url => $$"""
            The homes are simulated. It is {{demo.Evening - Duration.FromHours(1)}}, and an hour passes in {{3600 / speed}} s.
            The console: {{url}}/sign-in#{{key}}

            To run an event through the API:

            api() { curl -s -H "Authorization: Bearer {{key}}" -H "Content-Type: application/json" "{{url}}/api/v1/$@"; }
            api events -d '{"id":"evening","start":"{{demo.Evening}}","durationMinutes":60,"targetKw":{{(run.Get(_homes) ?? 200) / 5}}}'
            api events/evening/approve -X POST
            api events/evening
            """);
    }

    private static void Serve(
        Invocation run, Store store, ServerOptions options, Action<IServiceCollection> more, string? key = null,
        Func<string, string>? hint = null)
    {
        var lost = new TaskCompletionSource<InputException>();
        using var alone = store.LockForServing(options.IsClustered, fault => lost.TrySetResult(fault));
        using var server = HearthflexServer.Build(store, options, more);
        try
        {
            server.StartAsync(run.Cancellation).GetAwaiter().GetResult();
        }
        catch (Exception fault) when (fault is IOException or InvalidOperationException or System.Net.Sockets.SocketException)
        {
            throw new InputException($"The server cannot listen on {options.Urls}: {fault.Message} Give other --urls.", fault);
        }

        if (!store.Keys.Any())
        {
            run.Warn("There is no key yet, so nobody can sign in. Make one with 'hearthflex keys create NAME --role admin'.");
        }

        // Unwrapped, so that its commands can be pasted.
        run.Print(new { server.Urls, Key = key }, console => console.Profile.Out.Writer.WriteLine(
            $"Listening on {string.Join(" and ", server.Urls)}. Ctrl-C stops it.\n{hint?.Invoke(server.Urls.First())}".TrimEnd()));
        var stopping = server.WaitForShutdownAsync(run.Cancellation);
        if (Task.WaitAny(stopping, lost.Task) == 1)
        {
            server.Lifetime.StopApplication();
            stopping.GetAwaiter().GetResult();
            throw lost.Task.Result;
        }

        stopping.GetAwaiter().GetResult();
    }
}
