namespace Hearthflex.Planning;

/// <summary>Why a command is not sent, fails or is cut short. The store and the API keep these names.</summary>
internal enum OrderReason
{
    AllReleased,
    Cancelled,
    TimePassed,
    DryRun,
    NoBroker,
    ClockSet,
    RestUnknown,

    Unavailable,
    Withdrawn,
    DriftTooFar,
    InAnotherEvent,
    Steered,
    NotRested,
    HeldTooLong,
    LimitShortened,
    Locked,
    LocksFillTheDay,

    NoDevice,
    BadDevice,
    SharedDevice,
    NeedsTimer,
    RelayOnlyBlocks,
    DeviceChanged,
    DeviceRemoved,
    DeviceRefused,
    Unconfirmed,
    StoppedAnswering,
    NotReleased,

    TimerMissing,
    TimerEarly,
    TestInterrupted,
}

internal static class OrderReasons
{
    /// <summary>For people. Nothing may depend on these words.</summary>
    public static string Words(this OrderReason reason) => reason switch
    {
        OrderReason.AllReleased => "All homes were released.",
        OrderReason.Cancelled => "The event was cancelled.",
        OrderReason.TimePassed => "Its time had passed.",
        OrderReason.DryRun => "Dry run: it would have been sent.",
        OrderReason.NoBroker => "The server has no MQTT broker. Start it with one.",
        OrderReason.ClockSet => "The clock was set.",
        OrderReason.RestUnknown => "The clock was set, so the home's rest cannot be told.",
        OrderReason.Unavailable => "The home has opted out, taken the day off or left, or is in its quiet hours.",
        OrderReason.Withdrawn => "The home opted out, took the day off or left.",
        OrderReason.DriftTooFar => "It would move the rooms further than the home's flexibility or contract now allows.",
        OrderReason.InAnotherEvent => "The home is in another event.",
        OrderReason.Steered => "The home's group is being steered.",
        OrderReason.NotRested => "The appliance has not rested, has reached its daily limit, or too little of the block is left.",
        OrderReason.HeldTooLong => "The heat pump has been held off for as long as its contract allows.",
        OrderReason.LimitShortened => "The home's longest block was shortened.",
        OrderReason.Locked => "The home's standing lock, or the rest before or after it, leaves no room for the pause.",
        OrderReason.LocksFillTheDay => "The home's standing locks alone fill its daily limit. "
            + "Have its utility lift one, and give the others as lock_hours in a homes file.",
        OrderReason.NoDevice => "The home has no device. Give it a protocol and an address.",
        OrderReason.BadDevice => "The home's device protocol or address cannot be used. Correct it in a homes file.",
        OrderReason.SharedDevice => "Another home has, or lately had, the same device. Give each home its own.",
        OrderReason.NeedsTimer => "The device cannot end a block by itself, and the home has not accepted that.",
        OrderReason.RelayOnlyBlocks => "The device is a relay, which can only block.",
        OrderReason.DeviceChanged => "The home's device was changed.",
        OrderReason.DeviceRemoved => "The device was removed before it confirmed its release.",
        OrderReason.DeviceRefused => "The device refused it.",
        OrderReason.Unconfirmed => "The device did not confirm.",
        OrderReason.StoppedAnswering => "The device stopped answering.",
        OrderReason.NotReleased => "The device has not confirmed its last release.",
        OrderReason.TimerMissing => "The device did not end the block by itself.",
        OrderReason.TimerEarly => "The device ended the test block early.",
        OrderReason.TestInterrupted => "The device or the broker was away during the test.",
        _ => throw new ArgumentOutOfRangeException(nameof(reason)),
    };
}
