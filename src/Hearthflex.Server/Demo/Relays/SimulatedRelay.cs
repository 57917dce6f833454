using System.Text.Json.Nodes;
using Hearthflex.Homes;
using Hearthflex.Planning;
using Hearthflex.Server.Devices;

namespace Hearthflex.Server.Demo.Relays;

/// <summary>
/// A device that behaves as its maker's source or documents say, faults included. It shares no code with the sending side, knows
/// no time of day, and is for one thread.
/// </summary>
internal abstract class SimulatedRelay(string home, string address)
{
    private static readonly Duration ForGood = Duration.FromDays(365);

    private readonly List<Command> _held = [];

    public Action<Publication> Publish { get; set; } = _ => { };

    public bool IsOn { get; private set; }

    /// <summary>What it has really done, and will do if nothing more is said.</summary>
    public IEnumerable<Command> Held => _held.Where(held => held.Until > held.From);

    /// <summary>When a timer will switch it off; null if none runs.</summary>
    public abstract Instant? OffAt { get; }

    /// <summary>Those that it listens to.</summary>
    public abstract IReadOnlyList<string> Topics { get; }

    protected string Address => address;

    protected Instant Now { get; private set; }

    public static SimulatedRelay Of(Home home) => home.Device!.Protocol switch
    {
        Device.Shelly => new SimulatedShelly(home.Id, home.Device.Address),
        Device.Tasmota => new SimulatedTasmota(home.Id, home.Device.Address),
        Device.Native => new SimulatedController(home.Id, home.Device.Address),
        _ => new SimulatedZigbee(home.Id, home.Device.FullAddress) { DropsOnTime = !home.HasTimer },
    };

    public void Advance(Instant now)
    {
        if (IsOn && OffAt is { } offAt && offAt <= now)
        {
            Now = offAt;
            TimeOut();
        }

        Now = now;
    }

    public void Hear(Publication heard, Instant now)
    {
        Advance(now);
        Obey(heard, heard.Payload.StartsWith('{') ? JsonNode.Parse(heard.Payload) : null);
    }

    /// <param name="isWarm">After a crash or an update, not a power cut.</param>
    public void Restart(bool isWarm, Instant now)
    {
        Advance(now);
        Boot(isWarm);
    }

    /// <summary>Publishes what it does on connecting, or else its last will.</summary>
    public abstract void Announce(bool isOnline);

    /// <summary>As by its button.</summary>
    public abstract void SwitchOnByHand();

    protected abstract void Obey(Publication heard, JsonNode? json);

    protected abstract void TimeOut();

    protected abstract void Boot(bool isWarm);

    /// <summary>Call it once the timers are set.</summary>
    protected void Switch(bool isOn, CommandAction action = CommandAction.Block, double? changeK = null, double? powerKw = null)
    {
        if (isOn && !IsOn)
        {
            _held.Add(new Command(home, action, Now, Now, changeK) { PowerKw = powerKw });
        }

        if (isOn || IsOn)
        {
            _held[^1] = _held[^1] with { Until = isOn ? OffAt ?? Now + ForGood : Now };
        }

        IsOn = isOn;
    }

    protected void Say(string topic, JsonNode payload) => Publish(new(topic, payload.ToJsonString()));
}
