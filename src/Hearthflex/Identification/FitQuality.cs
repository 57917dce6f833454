namespace Hearthflex.Identification;

/// <summary>How far a model can be trusted.</summary>
/// <param name="Days">Days of readings with weather behind the fit.</param>
/// <param name="Explained">The share of the day-to-day variance of the separated load that the model explains, 0 to 1.</param>
/// <param name="LevelError">The standard error of the expected load, as a share of it.</param>
/// <param name="ColdestC">With <paramref name="WarmestC"/>, the range of outdoor temperature that the fit has seen.</param>
internal sealed record FitQuality(int Days, double Explained, double LevelError, double ColdestC, double WarmestC);
