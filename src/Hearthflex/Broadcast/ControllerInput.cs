namespace Hearthflex.Broadcast;

/// <summary>What a controller is told every five minutes.</summary>
/// <param name="WantedKw">The change of consumption wanted in the coming five minutes.</param>
/// <param name="Readings">Substation totals that have arrived since the last step, each by how many steps ago its five minutes
/// began.</param>
internal sealed record ControllerInput(
    double WantedKw, double OutdoorC, double SunKwM2, IReadOnlyList<(int StepsAgo, double Kw)> Readings);
