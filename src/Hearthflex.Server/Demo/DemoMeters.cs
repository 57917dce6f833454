using Hearthflex.Formats.Tables;
using Hearthflex.Server.Background;
using Hearthflex.Server.Hosting;
using Hearthflex.Workflows.Importing;
using Hearthflex.Workflows.Simulating;

namespace Hearthflex.Server.Demo;

/// <summary>Delivers the simulated homes' readings every hour, as they follow from what their relays really did.</summary>
internal sealed class DemoMeters(
    Scenario scenario, SimulatedDevices devices, Intake intake, ServerClock clock, ILogger<DemoMeters> logger,
    ServerMetrics metrics)
    : Loop(clock, logger, metrics)
{
    private readonly ServerClock _clock = clock;
    private Instant _delivered = scenario.History.End;

    protected override Duration Pause => Duration.FromMinutes(5);

    protected override Task Round(CancellationToken cancellation) => Task.Run(() => Deliver(cancellation), cancellation);

    private void Deliver(CancellationToken cancellation)
    {
        var until = Instant.FromUnixTimeSeconds(_clock.GetCurrentInstant().ToUnixTimeSeconds() / 3600 * 3600);
        if (until <= _delivered)
        {
            return;
        }

        var scratch = Directory.CreateTempSubdirectory("hearthflex-");
        try
        {
            var file = Path.Combine(scratch.FullName, "meter.csv");
            var homes = scenario.Simulator(until + Duration.FromDays(1))
                .Run(scenario.Recording with { Window = new Interval(_delivered, until) },
                    devices.Held().Where(held => held.From < until));
            SimulatedFiles.Meter(file, homes, _ => { }, cancellation);
            intake.Import(DataKind.Meter, file, new ImportOptions(), cancellation);
            _delivered = until;
        }
        finally
        {
            scratch.Delete(recursive: true);
        }
    }
}
