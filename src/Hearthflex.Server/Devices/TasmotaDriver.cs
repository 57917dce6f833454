using System.Text.Json.Nodes;
using Hearthflex.Homes;
using Hearthflex.Server.Dispatch;

namespace Hearthflex.Server.Devices;

/// <summary>The first relay of a device with Tasmota 13.4 or later.</summary>
internal sealed class TasmotaDriver(Device device) : Driver(device)
{
    /// <summary>With SetOption4, each answer comes under its command's name in place of RESULT.</summary>
    public static readonly string[] Filters =
    [
        "stat/+/RESULT", "stat/+/POWER", "stat/+/POWER1", "stat/+/POWERONSTATE", "stat/+/PULSETIME", "stat/+/STATETEXT",
        "stat/+/COMMAND", "tele/+/LWT", "tele/+/STATE",
    ];

    /// <summary>From 112 on, PulseTime counts seconds plus 100.</summary>
    private static readonly long PulseTime = 100 + Seconds(Dispatcher.Lease);

    private volatile bool _isBeingSetUp, _startsOff, _hasPulseTime;

    /// <summary>Its words for off and on, which its owner may have changed or swapped; null until it has said them.</summary>
    private volatile string[]? _texts;

    public static string? AddressIn(string[] topic) => topic is ["stat" or "tele", var address, _] ? address : null;

    public override IEnumerable<Publication> Encode(DeviceMessage message)
    {
        if (_texts is null)
        {
            yield return Call("StateText", "");
        }

        _isBeingSetUp = message.Command is not null && !(_startsOff && _hasPulseTime);
        if (_isBeingSetUp)
        {
            // The first covers a power cut. A warm restart restores the relay without its timer, but starts the saved PulseTime.
            yield return Call("PowerOnState", "0");
            yield return Call("PulseTime1", $"{PulseTime}");
        }

        // An empty TimedPower would delete the timer and leave the relay on. Power works whether or not a timer runs.
        yield return message.Command is null
            ? Call("Power1", message.IsQuestion ? "" : "OFF")
            : Call("TimedPower1", $"{1000 * Seconds(message.Lease)},1");
    }

    protected override DeviceReport? Decode(Publication heard, JsonNode? json)
    {
        if (heard.Topic.EndsWith("/LWT", StringComparison.Ordinal))
        {
            // It may come back reset, or be another device with the same topic.
            _startsOff = _hasPulseTime = false;
            return Presence(heard.Payload != "Offline");
        }

        if (json?["StateText1"] is { } off && json["StateText2"] is { } on)
        {
            _texts = [off.ToString(), on.ToString()];
            return _texts[0] == _texts[1] ? Refusal("The Tasmota has one word for on and off. Set StateText1 and StateText2 apart.") : null;
        }

        if (json?["PowerOnState"] is { } powerOnState)
        {
            _startsOff = (int)powerOnState == 0;
            return _startsOff ? null : Refusal("The Tasmota did not take PowerOnState 0, so it could start blocked.");
        }

        if (json?["PulseTime1"]?["Set"] is { } pulseTime)
        {
            _hasPulseTime = (long)pulseTime == PulseTime;
            return _hasPulseTime ? null : Refusal(
                $"The Tasmota did not take PulseTime1 {PulseTime}, so a restart could leave it blocked.");
        }

        // It does not say which command failed, and answers its owner's console here too.
        return (string?)json?["Command"] switch
        {
            "Error" when _isBeingSetUp && !(_startsOff && _hasPulseTime) =>
                Refusal("The Tasmota refused PowerOnState or PulseTime, so a restart could leave it blocked."),
            "Unknown" => Refusal("The Tasmota did not know a command. Upgrade it to 13.4 or later.") with { News = DeviceNews.Complained },
            _ => State(IsOn((string?)(json?["POWER1"] ?? json?["POWER"]))),
        };
    }

    private bool? IsOn(string? text) => (_texts ?? ["OFF", "ON"]) switch
    {
        [var off, var on] when off != on && (text == off || text == on) => text == on,
        _ => null,
    };

    private Publication Call(string command, string payload) => new($"cmnd/{Address}/{command}", payload);
}
