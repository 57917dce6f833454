using Hearthflex.Series;

namespace Hearthflex.Verification;

/// <summary>
/// An event's baseline, with the errors that the same method makes on placebos: spans like the event's with none in them.
/// </summary>
/// <param name="Errors">For each placebo, the curve of measured less baseline.</param>
internal sealed record Baseline(double[] Kw, List<double[]> Errors, List<BaselinePart> Parts)
{
    private const int FewestPlacebos = 4, EnoughPlacebos = 12, MostPlacebos = 63;

    private static readonly string[] Candidates =
        ["control-regression", "lagged-regression", "difference-in-differences", "paper", "10-in-10-adjusted"];

    public static Baseline Of(Panel panel, Climate? climate, BaselineKind kind)
    {
        if (kind.NeedsControl && panel.ControlKw is null)
        {
            throw new InputException(
                $"The baseline '{kind}' needs a control group, and event {panel.Event.Id} has no control home "
                + "that has readings and is free of other events. Use the baseline 'auto'.");
        }

        var kinds = kind.Method == BaselineMethod.Auto ? Candidates.Select(BaselineKind.Parse) : [kind];
        var origins = Origins(panel);
        var tried = kinds.Where(one => !one.NeedsControl || panel.ControlKw is not null)
            .Select(one => Try(panel, one.Name, Method(panel, climate, one), origins)).OfType<Trial>().ToList();
        if (tried.Count == 0)
        {
            throw new InputException(
                $"Event {panel.Event.Id} has too few readings outside events before it for the baseline '{kind}'. "
                + "Import at least a week of earlier readings.");
        }

        // The steep power all but picks the best, yet averages those that the placebos cannot tell apart.
        var best = tried.Min(trial => trial.ErrorKw);
        var weights = tried.ConvertAll(trial => Math.Pow((best + 1e-9) / (trial.ErrorKw + 1e-9), 6));
        double[] Blend(Func<Trial, double[]> curve) => Weighted(tried.ConvertAll(trial => curve(trial)), weights);
        var usable = tried.Find(trial => trial.ErrorKw == best)!.Usable;
        var kw = Blend(trial => trial.Kw);

        // Errors grow with the load, as those of a sum of independent appliances do.
        double[] Scaled(int placebo)
        {
            var errors = Blend(trial => trial.Errors[placebo]);
            var then = panel.BaselineGrid.WindowMean(panel.QuietCurve(origins[placebo])) - panel.BaselineGrid.WindowMean(errors);
            var factor = Math.Sqrt(Math.Clamp(then > 0 ? panel.BaselineGrid.WindowMean(kw) / then : 1, 0.7, 3));
            return Array.ConvertAll(errors, error => factor * error);
        }

        return new Baseline(
            kw,
            usable.ConvertAll(Scaled),
            [.. tried.Select((trial, i) => new BaselinePart(trial.Name, weights[i] / weights.Sum(), trial.ErrorKw))]);
    }

    private static Func<int, double[]> Method(Panel panel, Climate? climate, BaselineKind kind)
    {
        switch (kind.Method)
        {
            case BaselineMethod.Paper:
                return origin => PaperBaseline.Curve(panel, origin);
            case BaselineMethod.DifferenceInDifferences:
                return DayMatching.DifferenceInDifferences(panel);
            case BaselineMethod.DayMatching:
                return origin => DayMatching.HighestDays(panel, origin, kind);
            default:
                var weather = LoadRegression.HasWeather(panel, climate) ? climate : null;
                var parts = panel.QuietPartsKw.Select((kw, part) =>
                {
                    var predicted = LoadRegression.Predict(panel, kw, weather, withControl: kind.NeedsControl && part == 0);
                    return kind.Method == BaselineMethod.Regression
                        ? new Func<int, double[]>(origin => panel.BaselineGrid.Curve(origin, i => predicted[i]))
                        : new LagCorrection(panel.BaselineGrid, kw, predicted).Curve;
                }).ToList();
                return origin => parts.Select(part => part(origin)).Aggregate((sum, part) => [.. sum.Zip(part, (a, b) => a + b)]);
        }
    }

    /// <summary>
    /// The event's time of day and 90 minutes either side, on the latest days; any time of day where those are too few.
    /// </summary>
    private static List<int> Origins(Panel panel)
    {
        var grid = panel.BaselineGrid;
        List<int> Quiet(IEnumerable<int> origins) =>
        [
            .. origins.Where(origin => origin >= 0 && origin < grid.Origin).Distinct()
                .Where(origin => !double.IsNaN(grid.WindowMean(panel.QuietCurve(origin)))).Take(MostPlacebos),
        ];
        var near = Quiet(Enumerable.Range(1, BaselineGrid.HistoryDays)
            .Select(days => grid.DaysBefore(grid.Origin, days))
            .Where(origin => origin >= 0)
            .SelectMany(origin => new[] { origin, origin - grid.Steps(1.5), origin + grid.Steps(1.5) }));
        return near.Count >= EnoughPlacebos
            ? near
            : Quiet(
                near.Concat(Enumerable.Range(1, 24 * BaselineGrid.HistoryDays).Select(hours => grid.Origin - grid.Steps(hours))));
    }

    private static Trial? Try(Panel panel, string name, Func<int, double[]> method, List<int> origins)
    {
        var grid = panel.BaselineGrid;
        var kw = method(grid.Origin);
        var errors = origins.ConvertAll(origin => panel.QuietCurve(origin).Zip(method(origin), (a, b) => a - b).ToArray());
        List<int> usable = [.. Enumerable.Range(0, errors.Count).Where(i => double.IsFinite(grid.WindowMean(errors[i])))];
        return usable.Count < FewestPlacebos || !double.IsFinite(grid.WindowMean(kw))
            ? null
            : new Trial(name, kw, errors, usable, Math.Sqrt(usable.Average(i => Math.Pow(grid.WindowMean(errors[i]), 2))));
    }

    /// <summary>Where a curve has a gap, the others share its weight.</summary>
    private static double[] Weighted(List<double[]> curves, List<double> weights) =>
    [
        .. curves[0].Select((_, i) =>
        {
            double sum = 0, total = 0;
            for (var j = 0; j < curves.Count; j++)
            {
                if (double.IsFinite(curves[j][i]))
                {
                    sum += weights[j] * curves[j][i];
                    total += weights[j];
                }
            }

            return sum / total;
        }),
    ];

    private sealed record Trial(string Name, double[] Kw, List<double[]> Errors, List<int> Usable, double ErrorKw);
}
