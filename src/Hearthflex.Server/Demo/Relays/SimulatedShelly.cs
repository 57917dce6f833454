using System.Text.Json.Nodes;
using Hearthflex.Server.Devices;

namespace Hearthflex.Server.Demo.Relays;

/// <summary>
/// After the Switch component of Shelly's Gen2 API. The firmware is closed, so a warm restart follows the open one for the same
/// hardware, shelly-homekit: the output is restored whatever <c>initial_state</c> says, and only the saved timer starts again.
/// </summary>
internal sealed class SimulatedShelly(string home, string address) : SimulatedRelay(home, address)
{
    private Instant? _offAt;
    private Duration? _autoOff;
    private bool _restoresLast = true;

    public bool RefusesSettings { get; init; }

    public override Instant? OffAt => _offAt;

    public override IReadOnlyList<string> Topics => [$"{Address}/rpc"];

    public override void Announce(bool isOnline) => Publish(new($"{Address}/online", isOnline ? "true" : "false"));

    public override void SwitchOnByHand() => Set(true, null);

    protected override void Obey(Publication heard, JsonNode? json)
    {
        var values = json!["params"]!;
        var answer = new JsonObject { ["id"] = (int)json["id"]!, ["src"] = Address, ["dst"] = (string?)json["src"] };
        switch ((string?)json["method"])
        {
            case "Switch.Set":
                answer["result"] = new JsonObject { ["was_on"] = IsOn };
                Set((bool)values["on"]!, (double?)values["toggle_after"] is { } seconds ? Duration.FromSeconds(seconds) : null);
                break;
            case "Switch.GetStatus":
                answer["result"] = new JsonObject { ["id"] = 0, ["output"] = IsOn };
                break;
            case "Switch.SetConfig" when !RefusesSettings:
                var config = values["config"]!;
                _restoresLast = (string?)config["initial_state"] != "off";
                _autoOff = (bool?)config["auto_off"] == true ? Duration.FromSeconds((double)config["auto_off_delay"]!) : null;
                answer["result"] = new JsonObject { ["restart_required"] = false };
                break;
            default:
                answer["error"] = new JsonObject { ["code"] = -103, ["message"] = "Invalid argument" };
                break;
        }

        Say($"{json["src"]}/rpc", answer);
    }

    protected override void TimeOut() => Set(false, null);

    protected override void Boot(bool isWarm)
    {
        _offAt = Now + _autoOff;
        Switch(IsOn && (isWarm || _restoresLast));
    }

    private void Set(bool isOn, Duration? toggleAfter)
    {
        var isChange = isOn != IsOn;
        _offAt = Now + (toggleAfter ?? _autoOff);
        Switch(isOn);
        if (isChange)
        {
            var status = new JsonObject { ["switch:0"] = new JsonObject { ["id"] = 0, ["output"] = isOn } };
            Say($"{Address}/events/rpc", new JsonObject { ["src"] = Address, ["method"] = "NotifyStatus", ["params"] = status });
        }
    }
}
