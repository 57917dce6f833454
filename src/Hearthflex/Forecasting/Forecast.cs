using System.Text.Json.Serialization;
using Hearthflex.Numerics;

namespace Hearthflex.Forecasting;

/// <summary>The mean change of consumption over five minutes.</summary>
/// <param name="Time">When they start.</param>
/// <param name="ChangeKw">In kW; negative during a reduction.</param>
public readonly record struct CurvePoint(Instant Time, Estimate ChangeKw);

/// <summary>What an event is expected to do to the total consumption of some homes.</summary>
public sealed record Forecast
{
    [JsonConstructor]
    internal Forecast(
        Interval window,
        ForecastModel model,
        Estimate reductionKw,
        Estimate reboundPeakKw,
        Estimate reboundKwh,
        IReadOnlyList<CurvePoint> curve,
        HomeCounts homes,
        double temperatureC)
    {
        Window = window;
        Model = model;
        ReductionKw = reductionKw;
        ReboundPeakKw = reboundPeakKw;
        ReboundKwh = reboundKwh;
        Curve = curve;
        Homes = homes;
        TemperatureC = temperatureC;
    }

    /// <summary>The event.</summary>
    public Interval Window { get; }

    /// <summary>How the forecast was made.</summary>
    public ForecastModel Model { get; internal init; }

    /// <summary>The mean reduction over the event, in kW.</summary>
    public Estimate ReductionKw { get; internal init; }

    /// <summary>The largest five-minute excess from the event's end until three hours after the last release, in kW.</summary>
    public Estimate ReboundPeakKw { get; }

    /// <summary>The net excess over that time, in kWh.</summary>
    public Estimate ReboundKwh { get; }

    /// <summary>The change of consumption through the event and its rebound.</summary>
    public IReadOnlyList<CurvePoint> Curve { get; }

    /// <summary>How many homes take part.</summary>
    public HomeCounts Homes { get; internal init; }

    /// <summary>The mean outdoor temperature during the event, in °C.</summary>
    public double TemperatureC { get; }
}
