using Hearthflex.Forecasting;
using Hearthflex.Numerics;
using Hearthflex.Planning;
using Hearthflex.Simulation;
using Hearthflex.Simulation.Stock;

namespace Hearthflex.Workflows.Simulating;

/// <summary>Means over the five minutes from <paramref name="Time"/>.</summary>
internal readonly record struct TruePoint(Instant Time, double ChangeKw, double BaselineKw);

/// <summary>A home that was sent a command.</summary>
internal sealed record HomeDrift(string Home, HomeKind Kind, bool Responded, double ReductionKw, double DriftK, double AllowedK)
{
    public bool Beyond => DriftK > AllowedK;
}

/// <summary>The drift of the homes of one kind that obeyed.</summary>
internal sealed record KindDrift(HomeKind Kind, int Homes, double MeanDriftK, double LargestDriftK, int Beyond);

/// <summary>A true figure beside its forecast. The error is a share of the truth, and NaN if that is 0.</summary>
internal sealed record Comparison(string Figure, string Unit, double Truth, Estimate? Forecast)
{
    public double Error => Forecast is { } forecast && Truth != 0 ? (forecast.Mean - Truth) / Math.Abs(Truth) : double.NaN;
}

/// <summary>What a stored event truly did to simulated homes.</summary>
/// <param name="Earlier">The events played before it.</param>
internal sealed record PlayedEvent(
    EventOutcome Outcome, Forecast? Forecast, IReadOnlyList<HomeDrift> Homes, IReadOnlyList<string> Earlier)
{
    public FlexEvent Event => Outcome.Event;

    public double ReductionKw => Outcome.ReductionKw;

    public double ReboundPeakKw => Outcome.ReboundPeakKw();

    public double ReboundPeak15MinKw => Outcome.ReboundPeakKw(Duration.FromMinutes(15));

    /// <summary>The net excess from the event's end until three hours after the last release.</summary>
    public double ReboundKwh =>
        Outcome.ChangeKw.Mean(
            new Interval(Event.Window.End, Outcome.ChangeKw.End)) * (Outcome.ChangeKw.End - Event.Window.End).TotalHours;

    public IReadOnlyList<Comparison> Figures() =>
    [
        new("Reduction", "kW", ReductionKw, Forecast?.ReductionKw),
        new("Rebound peak, 5 min", "kW", ReboundPeakKw, Forecast?.ReboundPeakKw),
        new("Rebound peak, 15 min", "kW", ReboundPeak15MinKw, null),
        new("Rebound energy", "kWh", ReboundKwh, Forecast?.ReboundKwh),
    ];

    /// <summary>On a grid through the event's end, so that its peak is <see cref="ReboundPeakKw"/>.</summary>
    public IReadOnlyList<TruePoint> Curve()
    {
        var step = Duration.FromMinutes(5);
        var kw = Outcome.ChangeKw;
        var start = Event.Window.End - step * (int)((Event.Window.End - kw.Start) / step);
        return [.. Enumerable.Range(0, (int)((kw.End - start) / step))
            .Select(i => new Interval(start + step * i, start + step * (i + 1)))
            .Select(span => new TruePoint(span.Start, kw.Mean(span), Outcome.BaselineKw.Mean(span)))];
    }

    public IReadOnlyList<KindDrift> Kinds() =>
    [
        .. Homes.Where(home => home.Responded).GroupBy(home => home.Kind).OrderBy(kind => kind.Key).Select(kind => new KindDrift(
            kind.Key, kind.Count(), kind.Average(home => home.DriftK), kind.Max(home => home.DriftK),
            kind.Count(home => home.Beyond))),
    ];
}
