namespace Hearthflex.Planning;

/// <summary>What asked for an event. The store keeps these names.</summary>
internal enum Origin
{
    Import,
    Plan,
    Offer,
    Setpoint,
    OpenAdr,
    Steering,
}
