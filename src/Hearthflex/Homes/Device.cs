namespace Hearthflex.Homes;

/// <summary>Whether a device has been seen to end a block by itself, on time.</summary>
internal enum TimerProof
{
    /// <summary>It was never tested, and is taken to do as its protocol says.</summary>
    Unproven,
    Proven,

    /// <summary>It stayed on past its time, and counts as having no timer.</summary>
    Failed,
}

/// <summary>The relay or controller that takes a home's commands.</summary>
/// <param name="Protocol">In lower case.</param>
internal sealed record Device(string Protocol, string Address)
{
    public const string Shelly = "shelly", Tasmota = "tasmota", Zigbee = "zigbee2mqtt", ZigbeeWithoutTimer = "zigbee2mqtt-no-timer",
        Native = "hearthflex";

    public static readonly IReadOnlyList<string> Protocols = [Shelly, Tasmota, Zigbee, ZigbeeWithoutTimer, Native];

    private const int LongestAddress = 100;

    /// <summary>A relay can only block.</summary>
    public bool IsRelay => Protocol != Native;

    /// <summary>The address with Zigbee2MQTT's base topic, which is its own name unless one is given.</summary>
    public string FullAddress => IsZigbee && !Address.Contains('/') ? $"{Zigbee}/{Address}" : Address;

    /// <summary>The same for every way of naming one device.</summary>
    public string Key => $"{(IsZigbee ? Zigbee : Protocol)}:{FullAddress}";

    /// <summary>Why nothing can be sent to it; null if it is well formed.</summary>
    public string? Problem => !Protocols.Contains(Protocol)
        ? $"The device protocol '{Protocol}' is not known. Give one of {string.Join(", ", Protocols)}."
        : HasValidAddress ? null
        : $"The device address '{Address}' cannot be used. Give 1 to {LongestAddress} printable characters without + # $, "
            + (IsZigbee ? "as NAME or BASE/NAME." : "and without /.");

    private bool IsZigbee => Protocol is Zigbee or ZigbeeWithoutTimer;

    // A wildcard in a topic would cost the connection, and with it every other home's messages.
    private bool HasValidAddress => Address.Length <= LongestAddress
        && !Address.Any(letter => letter is '+' or '#' or '$' or >= '\uD800' || char.IsControl(letter))
        && Address.Split('/') is var levels && levels.All(level => level != "")
        && (levels.Length == 1 || (IsZigbee && IsZigbeeDevice(levels)));

    // Zigbee2MQTT keeps these names for itself: a message there would command another device, or the bridge.
    private static bool IsZigbeeDevice(string[] levels) =>
        levels[^1] is not ("set" or "get" or "availability") && !levels.Skip(1).Contains("bridge");
}
