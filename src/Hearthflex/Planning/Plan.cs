using Hearthflex.Forecasting;

namespace Hearthflex.Planning;

/// <summary>The share of the event's load that is released at one time.</summary>
internal readonly record struct ReleaseShare(Instant Time, double Share);

/// <param name="Commands">In order of time. A home that is rotated has several.</param>
/// <param name="PromisedKw">The reduction that is met with the request's confidence.</param>
/// <param name="PromisedReboundKw">The rebound peak that is not exceeded with that confidence.</param>
/// <param name="SpareHomes">How many homes are paused after the event to hold the rebound down.</param>
internal sealed record Plan(
    IReadOnlyList<Command> Commands,
    IReadOnlyList<string> ControlHomes,
    Forecast Forecast,
    double PromisedKw,
    double PromisedReboundKw,
    IReadOnlyList<ReleaseShare> Releases,
    int SpareHomes);
