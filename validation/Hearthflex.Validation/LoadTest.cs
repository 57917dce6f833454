using Hearthflex.Forecasting;
using Hearthflex.Homes;
using Hearthflex.Identification;
using Hearthflex.Numerics;
using Hearthflex.Series;
using MathNet.Numerics.Statistics;

namespace Hearthflex.Validation;

/// <summary>One home's model, the plain reference and the measured load, for each hour after the fit.</summary>
/// <param name="TrueKw">NaN for an hour without a measurement or without weather.</param>
internal sealed record LoadTest(ModelledHome Home, Instant Start, double[] TrueKw, double[] ModelKw, double[] ReferenceKw)
{
    // Every seventh hour walks through all the hours of the day.
    private const int PauseEveryHours = 7;

    private static readonly Duration Hour = Duration.FromHours(1);

    public static LoadTest Of(
        HomeModel model, Climate climate, Interval test, Func<Interval, double> trueKw, Func<Instant, double> referenceKw)
    {
        var hours = Enumerable.Range(0, (int)(test.Duration / Hour)).Select(i => test.Start + Hour * i).ToList();
        double[] Each(Func<Instant, double> kw) =>
            [.. hours.Select(hour => climate.At(hour + Hour / 2).IsKnown ? kw(hour) : double.NaN)];
        return new LoadTest(
            new ModelledHome(new Home(model.Home), model, climate), test.Start, Each(hour => trueKw(new(hour, hour + Hour))),
            Each(hour => model.At(climate.At(hour + Hour / 2)).ExpectedKw), Each(hour => referenceKw(hour + Hour / 2)));
    }

    /// <summary>Over the hours that were measured.</summary>
    public double Mean(double[] kw) => kw.Where((_, hour) => IsMeasured(hour)).Mean();

    public double Error(double[] kw) => Mean(kw) / Mean(TrueKw) - 1;

    /// <summary>Whether the true mean lies within the p10–p90 of the home's level error.</summary>
    public bool IsLevelInside => Home.Model.Quality is { } quality
        && Math.Abs(Mean(TrueKw) - Mean(ModelKw)) <= Estimate.Z90 * quality.LevelError * Mean(ModelKw);

    /// <summary>A rejected home counts as predicting no load.</summary>
    public static (double MedianHome, double Total, double MedianHour) Errors(
        IReadOnlyList<LoadTest> homes, Func<LoadTest, double[]> kw) => (
        homes.Select(home => Math.Abs(home.Error(kw(home)))).Median(),
        homes.Sum(home => home.Mean(kw(home))) / homes.Sum(home => home.Mean(home.TrueKw)) - 1,
        Enumerable.Range(0, homes[0].TrueKw.Length)
            .Select(hour => (Hour: hour, Homes: homes.Where(home => home.IsMeasured(hour)).ToList()))
            .Where(one => one.Homes.Count > homes.Count / 2)
            .Select(one => Math.Abs(one.Homes.Sum(home => kw(home)[one.Hour]) / one.Homes.Sum(home => home.TrueKw[one.Hour]) - 1))
            .Median());

    /// <summary>For pauses of an hour, obeyed at once: whether the load lay within the reduction's p10–p90.</summary>
    public static IEnumerable<bool> Inside(IReadOnlyList<LoadTest> homes)
    {
        for (var hour = 0; hour < homes[0].TrueKw.Length; hour += PauseEveryHours)
        {
            var measured = homes.Where(home => home.IsMeasured(hour) && home.Home.Model.Status == HomeStatus.Identified).ToList();
            if (measured.Count > homes.Count / 2)
            {
                var request = new ForecastRequest(new Interval(homes[0].Start + Hour * hour, homes[0].Start + Hour * (hour + 1)))
                {
                    Flexibility = new Flexibility(100),
                    Obedience = new Obedience(1, Duration.Zero),
                };
                var forecast = Forecaster.Forecast([.. measured.Select(home => home.Home)], request);
                var trueKw = measured.Sum(home => home.TrueKw[hour]);

                // A home that the utility has locked is left out of the forecast, and has no interval.
                if (forecast.Homes.Included > 0)
                {
                    yield return forecast.ReductionKw.P10 <= trueKw && trueKw <= forecast.ReductionKw.P90;
                }
            }
        }
    }

    public static string Share(IEnumerable<bool> inside) => Markdown.Percent(inside.Select(one => one ? 1.0 : 0).Mean());

    private bool IsMeasured(int hour) => double.IsFinite(TrueKw[hour]);
}
