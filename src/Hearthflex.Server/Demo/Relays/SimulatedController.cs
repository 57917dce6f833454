using System.Text.Json.Nodes;
using Hearthflex.Planning;
using Hearthflex.Server.Devices;

namespace Hearthflex.Server.Demo.Relays;

/// <summary>A device of our own protocol, as the manual describes it.</summary>
internal sealed class SimulatedController(string home, string address) : SimulatedRelay(home, address)
{
    private Instant? _offAt;

    public override Instant? OffAt => _offAt;

    public override IReadOnlyList<string> Topics => [$"hearthflex/device/{Address}/command"];

    public override void Announce(bool isOnline)
    {
        if (isOnline)
        {
            Show();
        }
    }

    public override void SwitchOnByHand()
    {
        // It has no button.
    }

    protected override void Obey(Publication heard, JsonNode? json)
    {
        var isCommand = Enum.TryParse<CommandAction>((string?)json!["action"], ignoreCase: true, out var action);
        _offAt = Now + Duration.FromSeconds((double?)json["seconds"] ?? 0);
        Switch(isCommand, action, (double?)json["changeK"], (double?)json["powerKw"]);
        Show();
    }

    protected override void TimeOut()
    {
        Switch(false);
        Show();
    }

    protected override void Boot(bool isWarm) => Switch(false);

    private void Show() => Say($"hearthflex/device/{Address}/state", new JsonObject { ["commanded"] = IsOn });
}
