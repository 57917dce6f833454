using Hearthflex.Numerics;

namespace Hearthflex.Forecasting;

/// <summary>The mean change of consumption over the five minutes from <paramref name="Time"/>.</summary>
internal readonly record struct CurvePoint(Instant Time, Estimate ChangeKw);

/// <summary>How many homes take part, and why the others do not.</summary>
/// <param name="OverLimit">Homes whose comfort or contract allows no block this long.</param>
/// <param name="Unavailable">Homes that opted out, are not enrolled or are in their quiet hours.</param>
/// <param name="Extrapolated">Homes that take part at a temperature outside the range their fit has seen.</param>
/// <param name="Thermal">Homes that take part with a thermal model; the others have their meter's.</param>
internal sealed record HomeCounts(int Included, int OverLimit, int Unavailable, int NotIdentified, int Extrapolated, int Thermal = 0);

/// <param name="ReductionKw">The mean over the event.</param>
/// <param name="ReboundPeakKw">The largest five-minute excess from the event's end until three hours after the last release.</param>
/// <param name="ReboundKwh">The net excess over that time.</param>
/// <param name="TemperatureC">The mean outdoor temperature during the event.</param>
internal sealed record Forecast(
    Interval Window,
    ForecastModel Model,
    Estimate ReductionKw,
    Estimate ReboundPeakKw,
    Estimate ReboundKwh,
    IReadOnlyList<CurvePoint> Curve,
    HomeCounts Homes,
    double TemperatureC);
