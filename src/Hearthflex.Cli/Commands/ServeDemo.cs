using Hearthflex.Cli.Shell;
using Hearthflex.Server.Demo;
using Hearthflex.Server.Hosting;
using Hearthflex.Storage;
using Microsoft.Extensions.DependencyInjection;

namespace Hearthflex.Cli.Commands;

/// <summary>What 'serve --demo' does: simulated homes on a fast clock, with a store and a broker of their own.</summary>
internal static class ServeDemo
{
    public static void Run(Invocation run, ServerOptions options, int homes, int speed, bool steers)
    {
        Simulation.Bounds.Within("speed", speed, 1, 300);
        using var store = Store.Temporary();
        using var embedded = new EmbeddedBroker();
        var demo = run.WithProgress(
            "Simulating homes", progress => new DemoPortfolio(store, homes, 1, progress, run.Cancellation));
        var clock = new ServerClock(demo.Evening - Duration.FromHours(1), speed);
        var key = store.Keys.Create("demo", Role.Admin, null, clock.GetCurrentInstant()).Secret;
        void Add(IServiceCollection services)
        {
            demo.AddTo(services, embedded.Broker);
            Serving.AddBroker(services, options.IsDryRun ? null : embedded.Broker, steers);
            if (steers && !options.IsDryRun)
            {
                services.AddRunning<DemoSubstation>();
            }
        }

        Serving.UntilStopped(run, store, options with { Clock = clock, IsDemo = true }, Add, key, url => $$"""
            The homes are simulated. It is {{demo.Evening - Duration.FromHours(1)}}, and an hour passes in {{3600 / speed}} s.
            The console: {{url}}/sign-in#{{key}}

            To run an event through the API:

            api() { curl -s -H "Authorization: Bearer {{key}}" -H "Content-Type: application/json" "{{url}}/api/v1/$@"; }
            api events -d '{"id":"evening","start":"{{demo.Evening}}","durationMinutes":60,"targetKw":{{homes / 5}}}'
            api events/evening/approve -X POST
            api events/evening
            """);
    }
}
