using System.Collections.Concurrent;
using System.Text.Json;
using System.Text.Json.Nodes;
using Hearthflex.Broadcast;
using Hearthflex.Server.Devices;
using Hearthflex.Server.Hosting;
using Hearthflex.Simulation;

namespace Hearthflex.Server.Demo;

/// <summary>
/// Simulated homes that hear the broadcast, apart from the demo's portfolio, and a buyer who wants an hour of more
/// load in every three
/// once the controller has trained.
/// </summary>
internal sealed class DemoSubstation : Loop
{
    private const int Homes = 1200, Hour = HomeRule.StepsPerHour;
    private const double OutdoorC = 4, OtherLoadKw = 1200, WantedKw = 1000;

    private readonly FlexHouses _homes = new(Homes, 1, new HomeRule(), OutdoorC);
    private readonly ConcurrentQueue<JsonNode> _signals = [];
    private readonly MqttLink _link;
    private int _trainedSteps;

    public DemoSubstation(Broker broker, ServerClock clock, ILogger<DemoSubstation> logger, ServerMetrics metrics)
        : base(clock, logger, metrics)
    {
        _link = new MqttLink(broker, ["hearthflex/steer/signal"], Hear, logger);

        // The controller's fit assumes homes that have settled into their own cycles.
        for (var step = 0; step < 12 * Hour; step++)
        {
            _homes.Step(null, OutdoorC, 0);
        }
    }

    protected override Duration Pause => Duration.FromMinutes(1);

    public override Task StartAsync(CancellationToken cancellationToken) =>
        Task.WhenAll(_link.StartAsync(cancellationToken), base.StartAsync(cancellationToken));

    public override Task StopAsync(CancellationToken cancellationToken) =>
        Task.WhenAll(_link.StopAsync(cancellationToken), base.StopAsync(cancellationToken));

    public override void Dispose()
    {
        _link.Dispose();
        base.Dispose();
    }

    protected override async Task Round(CancellationToken cancellation)
    {
        while (_signals.TryDequeue(out var heard))
        {
            _trainedSteps += heard["predictedKw"] is null ? 0 : 1;
            var kw = OtherLoadKw + _homes.Step((double)heard["signal"]!, OutdoorC, 0);
            await Publish("substation", new { Time = (DateTimeOffset)heard["sentAt"]!, Kw = kw });
        }

        await Publish("wanted", new { WantedKw = _trainedSteps / Hour % 3 == 1 ? WantedKw : 0, OutdoorC });
    }

    private void Hear(Publication heard) => _signals.Enqueue(JsonNode.Parse(heard.Payload)!);

    private Task Publish(string topic, object message) =>
        _link.Publish(new($"hearthflex/steer/{topic}", JsonSerializer.Serialize(message, JsonSerializerOptions.Web)), Pause);
}
