using System.Globalization;
using System.Text.Json.Nodes;
using System.Threading.Channels;
using Hearthflex.Homes;
using Hearthflex.Planning;
using Hearthflex.Server.Devices;

namespace Hearthflex.Server.Demo;

/// <summary>Relays with timers that answer as the makers' documents say. It shares no code with the sending side.</summary>
internal sealed class SimulatedDevices : BackgroundService
{
    private readonly Dictionary<string, (string Home, List<Command> Held)> _relays;
    private readonly Channel<Publication> _answers = Channel.CreateUnbounded<Publication>();
    private readonly MqttLink _link;
    private readonly IClock _clock;

    public SimulatedDevices(Broker broker, IEnumerable<Home> homes, IClock clock, ILogger logger)
    {
        _clock = clock;
        _relays = homes.ToDictionary(home => home.DeviceAddress!, home => (home.Id, new List<Command>()));
        _link = new MqttLink(broker, ["+/rpc", "cmnd/+/+", "zigbee2mqtt/+/set", "hearthflex/device/+/command"], Hear, logger);
    }

    public bool IsConnected => _link.IsConnected;

    /// <summary>What the relays have really done, and will do if nothing more is said.</summary>
    public List<Command> Held()
    {
        lock (_relays)
        {
            return [.. _relays.Values.SelectMany(relay => relay.Held).Where(held => held.Until > held.From)];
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
        await foreach (var answer in _answers.Reader.ReadAllAsync(stoppingToken))
        {
            await _link.Publish(answer, Duration.FromMinutes(1));
        }
    }

    private void Hear(Publication heard)
    {
        var json = heard.Payload.StartsWith('{') ? JsonNode.Parse(heard.Payload) : null;
        var (address, seconds) = heard.Topic.Split('/') switch
        {
            [var id, "rpc"] when (string?)json?["method"] == "Switch.Set" =>
                (id, Timer((bool?)json?["params"]?["on"], json?["params"]?["toggle_after"])),
            [var id, "rpc"] when (string?)json?["method"] == "Switch.GetStatus" => (id, null),
            ["cmnd", var id, "TimedPower1"] => (id, double.Parse(heard.Payload.Split(',')[0], CultureInfo.InvariantCulture) / 1000),
            ["cmnd", var id, "Power1"] => (id, Timer(heard.Payload == "ON", null)),
            ["zigbee2mqtt", var id, "set"] => (id, Timer((string?)json?["state"] == "ON", json?["on_time"])),
            ["hearthflex", "device", var id, "command"] => (id, Timer((string?)json?["action"] != "release", json?["seconds"])),
            _ => ("", (double?)null),
        };
        if (!_relays.TryGetValue(address, out var relay))
        {
            return;
        }

        var now = _clock.GetCurrentInstant();
        lock (_relays)
        {
            var wasOn = relay.Held is [.., var last] && last.Until > now;
            if (seconds is { } timer && (wasOn || timer > 0))
            {
                if (!wasOn)
                {
                    var action = Enum.TryParse<CommandAction>((string?)json?["action"], ignoreCase: true, out var named)
                        ? named
                        : CommandAction.Block;
                    var command = new Command(relay.Home, action, now, now, (double?)json?["changeK"]);
                    relay.Held.Add(command with { PowerKw = (double?)json?["powerKw"] });
                }

                relay.Held[^1] = relay.Held[^1] with { Until = now + Duration.FromSeconds(timer) };
            }

            var isOn = seconds is null ? wasOn : seconds > 0;
            var (word, truth) = isOn ? ("ON", "true") : ("OFF", "false");
            _answers.Writer.TryWrite(heard.Topic.Split('/') switch
            {
                [_, "rpc"] when seconds is null => new($"{json?["src"]}/rpc", $$"""{"id":1,"result":{"id":0,"output":{{truth}} } }"""),
                [_, "rpc"] => new($"{json?["src"]}/rpc", $$"""{"id":1,"result":{"was_on":{{(wasOn ? "true" : "false")}} } }"""),
                ["cmnd", ..] => new($"stat/{address}/RESULT", $$"""{"POWER":"{{word}}"}"""),
                ["zigbee2mqtt", ..] => new($"zigbee2mqtt/{address}", $$"""{"state":"{{word}}"}"""),
                _ => new($"hearthflex/device/{address}/state", $$"""{"commanded":{{truth}} }"""),
            });
        }
    }

    /// <summary>A relay that is switched on without a timer stays on.</summary>
    private static double? Timer(bool? isOn, JsonNode? seconds) =>
        isOn == true ? (double?)seconds ?? Duration.FromDays(365).TotalSeconds : 0;
}
