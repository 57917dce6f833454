using Hearthflex.Homes;
using Hearthflex.Identification;
using Hearthflex.Series;

namespace Hearthflex.Workflows.Assessing;

/// <summary>One day's means. The separated load is NaN for a rejected home.</summary>
internal readonly record struct DayLoad(double TemperatureC, double MeterKw, double SeparatedKw, double ModelKw);

/// <summary>What a reader needs to judge one home's model.</summary>
/// <param name="Kw">Two days of readings.</param>
/// <param name="Runs">The runs found in those days.</param>
/// <param name="ExpectedKw">The model's hourly load in those days; null for a rejected home.</param>
/// <param name="Hours">How the model works in every hour of the readings.</param>
internal sealed record HomeEvidence(
    HomeModel Model,
    TimeSeries Kw,
    IReadOnlyList<Interval> Runs,
    TimeSeries? ExpectedKw,
    IReadOnlyList<DayLoad> Days,
    IReadOnlyList<Cycle> Cycles,
    IReadOnlyList<(double TemperatureC, OperatingPoint OperatingPoint)> Hours)
{
    private static readonly Duration Hour = Duration.FromHours(1), Day = Duration.FromDays(1);

    public static Duration Shown { get; } = Duration.FromDays(2);

    /// <param name="from">Where the readings that are kept begin; by default where the load was highest.</param>
    public static HomeEvidence Of(IdentifiedHome fit, TimeSeries kw, Climate? climate, Instant? from = null)
    {
        var start = kw.Start.FloorTo(Hour);
        var hours = new Conditions[(int)Math.Ceiling((kw.End - start) / Hour)];
        for (var i = 0; i < hours.Length; i++)
        {
            hours[i] = climate?.At(start + Hour * (i + 0.5)) ?? default(Conditions) with { TemperatureC = float.NaN };
        }

        var operations =
            Array.ConvertAll(hours, hour => hour.IsKnown ? fit.Model.At(hour) : new OperatingPoint(double.NaN, double.NaN, null));
        var temperatureC = new TimeSeries(start, Hour, Array.ConvertAll(hours, hour => hour.TemperatureC));
        var expectedKw = new TimeSeries(start, Hour, Array.ConvertAll(operations, operation => (float)operation.ExpectedKw));
        var days = Enumerable.Range(0, hours.Length / 24).Select(i => new Interval(start + Day * i, start + Day * (i + 1)))
            .ToList();
        DayLoad Load(Interval day) =>
            new(temperatureC.Mean(day), kw.Mean(day), fit.FlexibleKw?.Mean(day) ?? double.NaN, expectedKw.Mean(day));

        var shown = from is { } given
            ? new Interval(given, given + Shown)
            : Busiest(days, fit.FlexibleKw ?? kw) ?? Busiest(days, kw) ?? new Interval(kw.Start, kw.Start + Shown);
        var runs = fit.Runs.Where(run => run.Overlaps(shown))
            .Select(run => new Interval(Instant.Max(run.Start, shown.Start), Instant.Min(run.End, shown.End)));
        return new HomeEvidence(
            fit.Model,
            kw.Slice(shown),
            [.. runs],
            fit.Model.Status == HomeStatus.Identified ? expectedKw.Slice(shown) : null,
            [.. days.Select(Load).Where(day => double.IsFinite(day.TemperatureC + day.MeterKw))],
            climate is null ? [] : Cycle.Of(fit.Runs, kw, climate),
            [.. hours.Zip(operations).Where(pair => pair.First.IsKnown)
                .Select(pair => ((double)pair.First.TemperatureC, pair.Second))]);
    }

    /// <summary>Null if every span has a gap.</summary>
    private static Interval? Busiest(List<Interval> days, TimeSeries kw) =>
        days.Select(day => new Interval(day.Start, day.Start + Shown))
        .Where(window => double.IsFinite(kw.Mean(window))).Cast<Interval?>().MaxBy(window => kw.Mean(window!.Value));
}
