using System.Threading.Channels;
using Hearthflex.Homes;
using Hearthflex.Planning;
using Hearthflex.Server.Demo.Relays;
using Hearthflex.Server.Devices;

namespace Hearthflex.Server.Demo;

/// <summary>Simulated relays on a real broker.</summary>
internal sealed class SimulatedDevices : BackgroundService
{
    private readonly List<SimulatedRelay> _relays;
    private readonly Dictionary<string, SimulatedRelay> _byTopic = [];
    private readonly Channel<Publication> _answers = Channel.CreateUnbounded<Publication>();
    private readonly MqttLink _link;
    private readonly IClock _clock;

    public SimulatedDevices(Broker broker, IEnumerable<Home> homes, IClock clock, ILogger logger)
    {
        _clock = clock;
        _relays = [.. homes.Select(SimulatedRelay.Of)];
        foreach (var relay in _relays)
        {
            relay.Publish = answer => _answers.Writer.TryWrite(answer);
            relay.Topics.ToList().ForEach(topic => _byTopic.Add(topic, relay));
        }

        _link = new MqttLink(broker, [.. _byTopic.Keys], Hear, logger);
    }

    public bool IsConnected => _link.IsConnected;

    /// <inheritdoc cref="SimulatedRelay.Held"/>
    public List<Command> Held()
    {
        lock (_relays)
        {
            return [.. _relays.SelectMany(relay => relay.Held)];
        }
    }

    public override void Dispose()
    {
        _link.Dispose();
        base.Dispose();
    }

    protected override async Task ExecuteAsync(CancellationToken stoppingToken)
    {
        await _link.StartAsync(stoppingToken);
        await Task.WhenAll(Answer(stoppingToken), RunTimers(stoppingToken));
    }

    private async Task Answer(CancellationToken cancellation)
    {
        await foreach (var answer in _answers.Reader.ReadAllAsync(cancellation))
        {
            await _link.Publish(answer, Duration.FromMinutes(1));
        }
    }

    private async Task RunTimers(CancellationToken cancellation)
    {
        using var timer = new PeriodicTimer(TimeSpan.FromMilliseconds(20));
        while (await timer.WaitForNextTickAsync(cancellation))
        {
            lock (_relays)
            {
                var now = _clock.GetCurrentInstant();
                _relays.ForEach(relay => relay.Advance(now));
            }
        }
    }

    private void Hear(Publication heard)
    {
        lock (_relays)
        {
            _byTopic[heard.Topic].Hear(heard, _clock.GetCurrentInstant());
        }
    }
}
