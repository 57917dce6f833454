using System.Globalization;
using System.Text.Json.Nodes;
using Hearthflex.Server.Devices;

namespace Hearthflex.Server.Demo.Relays;

/// <summary>After Tasmota's CmndTimedPower, CmndPulsetime, SetPowerOnState and MqttPublishPowerState.</summary>
internal sealed class SimulatedTasmota(string home, string address) : SimulatedRelay(home, address)
{
    private const int RestoreLast = 3;

    private static readonly string[] Commands = ["Power1", "TimedPower1", "PulseTime1", "PowerOnState", "StateText"];

    private Instant? _timedAt, _pulseAt;
    private int _powerOnState = RestoreLast, _pulseTime;

    /// <summary>Answers come under their command's name.</summary>
    public bool SetOption4 { get; init; }

    public (string Off, string On) StateText { get; init; } = ("OFF", "ON");

    /// <summary>False before version 13.4.</summary>
    public bool KnowsTimedPower { get; init; } = true;

    /// <summary>The module type for motors, which keeps PowerOnState at 1.</summary>
    public bool IsMotorModule { get; init; }

    public bool RefusesPulseTime { get; init; }

    public override Instant? OffAt => _timedAt < _pulseAt ? _timedAt : _pulseAt ?? _timedAt;

    public override IReadOnlyList<string> Topics => [.. Commands.Select(command => $"cmnd/{Address}/{command}")];

    private string Text => IsOn ? StateText.On : StateText.Off;

    private Instant? PulseEnd =>
        _pulseTime == 0 ? null : Now + Duration.FromSeconds(_pulseTime > 111 ? _pulseTime - 100 : _pulseTime / 10.0);

    public override void Announce(bool isOnline) => Publish(new($"tele/{Address}/LWT", isOnline ? "Online" : "Offline"));

    public override void SwitchOnByHand() => Power(true);

    protected override void Obey(Publication heard, JsonNode? json)
    {
        int Number() => int.Parse(heard.Payload.Split(',')[0], CultureInfo.InvariantCulture);
        switch (heard.Topic.Split('/')[2])
        {
            case "Power1" when heard.Payload == "":
                ShowPower();
                break;
            case "Power1":
                Power(heard.Payload is "ON" or "1");
                break;
            case "TimedPower1" when KnowsTimedPower && heard.Payload == "":
                _timedAt = null;
                Switch(IsOn);
                break;
            case "TimedPower1" when KnowsTimedPower:
                _timedAt = Now + Duration.FromMilliseconds(Math.Max(50, Number()));
                Power(true);
                break;
            case "PulseTime1" when RefusesPulseTime:
                Answer("COMMAND", new() { ["Command"] = "Error" });
                break;
            case "PulseTime1":
                _pulseTime = Number();
                _pulseAt = PulseEnd;
                Switch(IsOn);
                Answer("PULSETIME", new() { ["PulseTime1"] = new JsonObject { ["Set"] = _pulseTime, ["Remaining"] = _pulseTime } });
                break;
            case "PowerOnState":
                _powerOnState = IsMotorModule ? 1 : Number();
                Answer("POWERONSTATE", new() { ["PowerOnState"] = _powerOnState });
                break;
            case "StateText":
                Answer("STATETEXT", new() { ["StateText1"] = StateText.Off, ["StateText2"] = StateText.On, ["StateText3"] = "TOGGLE" });
                break;
            default:
                Answer("COMMAND", new() { ["Command"] = "Unknown" });
                break;
        }
    }

    protected override void TimeOut() => Power(false);

    protected override void Boot(bool isWarm)
    {
        _timedAt = null;
        _pulseAt = PulseEnd;
        Switch(isWarm || _powerOnState == RestoreLast ? IsOn : _powerOnState == 1);
    }

    private void Power(bool isOn)
    {
        _timedAt = _timedAt > Now ? _timedAt : null;
        _pulseAt = PulseEnd;
        Switch(isOn);
        ShowPower();
    }

    private void ShowPower()
    {
        Answer("POWER", new() { ["POWER"] = Text });
        Publish(new($"stat/{Address}/POWER", Text));
    }

    private void Answer(string command, JsonObject answer) => Say($"stat/{Address}/{(SetOption4 ? command : "RESULT")}", answer);
}
