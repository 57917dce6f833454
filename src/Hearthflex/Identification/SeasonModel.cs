using Hearthflex.Homes;
using Hearthflex.Series;

namespace Hearthflex.Identification;

/// <summary>The load of one season, heating or cooling.</summary>
/// <param name="RunningKw">The draw while running, at <paramref name="MeanC"/>.</param>
/// <param name="RunningKwPerK">How that draw changes with the outdoor temperature.</param>
/// <param name="BandKwh">
/// The electricity that takes the home across its thermostat's band; null where no cycles were seen.
/// </param>
internal sealed record SeasonModel(LoadCurve Curve, double RunningKw, double RunningKwPerK, double MeanC, double? BandKwh)
{
    public Control Control { get; init; }

    public OperatingPoint At(in Conditions conditions)
    {
        var expectedKw = Curve.Kw(conditions);
        var change = RunningKwPerK * (conditions.TemperatureC - MeanC);
        var runningKw = RunningKw + Math.Clamp(change, -0.3 * RunningKw, 0.3 * RunningKw);

        // Timers and hot water move the load from hour to hour without changing how fast the rooms drift.
        var lossKw = Math.Max(expectedKw, Curve.KwAtAnyHour(conditions));
        return new OperatingPoint(
            expectedKw, runningKw, BandKwh is { } band ? Math.Min(24, band / lossKw) : null, BandKwh,
            Curve.Season == Season.Cooling, Control);
    }
}
