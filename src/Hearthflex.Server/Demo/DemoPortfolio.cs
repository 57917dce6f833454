using Hearthflex.Homes;
using Hearthflex.Identification;
using Hearthflex.Server.Devices;
using Hearthflex.Server.Hosting;
using Hearthflex.Simulation;
using Hearthflex.Storage;
using Hearthflex.Workflows.Modelling;
using Hearthflex.Workflows.Simulating;

namespace Hearthflex.Server.Demo;

/// <summary>Simulated homes with four weeks of readings and a relay each. One relay in twenty is dead.</summary>
internal sealed class DemoPortfolio
{
    private static readonly string[] Protocols = ["shelly", "tasmota", "zigbee2mqtt", "hearthflex"];

    private readonly Scenario _scenario;
    private readonly List<Home> _homes;

    /// <param name="store">An empty one.</param>
    public DemoPortfolio(
        Store store, int homes, int seed, Action<double>? progress = null, CancellationToken cancellation = default)
    {
        Bounds.Within("number of homes", homes, 20, 2_000);

        // Whether and when a command arrives is up to the broker and the relays.
        _scenario = new Scenario { Homes = homes, Seed = seed, Delivery = Delivery.Perfect };
        var scratch = Directory.CreateTempSubdirectory("hearthflex-");
        try
        {
            SimulatePortfolio.Run(_scenario, scratch.FullName, store, share => progress?.Invoke(0.6 * share), cancellation);
        }
        finally
        {
            scratch.Delete(recursive: true);
        }

        _homes = [.. store.Homes.All()
            .Select(
                (home, i) => home with { DeviceProtocol = Protocols[i % Protocols.Length], DeviceAddress = $"relay-{home.Id}" })];
        store.Homes.Save(_homes);
        Identify.Run(
            store, IdentificationMethod.Auto, null, share => progress?.Invoke(0.6 + 0.4 * share), cancellation: cancellation);
    }

    /// <summary>17:00 on the day after the readings.</summary>
    public Instant Evening => _scenario.History.End + Duration.FromHours(17);

    public void AddTo(IServiceCollection services, Broker broker) => services
        .AddSingleton(_scenario)
        .AddSingleton(provider => new SimulatedDevices(
            broker, _homes.Where((_, i) => i % 20 != 19), provider.GetRequiredService<IClock>(),
            provider.GetRequiredService<ILogger<SimulatedDevices>>()))
        .AddHostedService(provider => provider.GetRequiredService<SimulatedDevices>())
        .AddRunning<DemoMeters>();
}
