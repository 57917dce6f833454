using Hearthflex.Forecasting;
using Hearthflex.Identification;
using Hearthflex.Series;
using Hearthflex.Storage;

namespace Hearthflex.Workflows.Modelling;

/// <summary>Corrects the level of a near-term forecast by the stored readings from before its start.</summary>
internal static class LatestReadings
{
    /// <summary>A day's load of a home strays by a quarter, so this many give the portfolio's to about 1.5 %.</summary>
    private const int MostHomes = 300;

    private static readonly Duration Hour = Duration.FromHours(1);

    public static IReadOnlyList<ModelledHome> Apply(Store store, IReadOnlyList<ModelledHome> homes, Interval window) =>
        Factor(store, homes, window) is not 1 and var factor
            ? [.. homes.Select(home => home with { LoadFactor = factor * home.LoadFactor })]
            : homes;

    private static double Factor(Store store, IReadOnlyList<ModelledHome> homes, Interval window)
    {
        var identified = homes.Where(home => home.Model.Status == HomeStatus.Identified).ToList();
        var sample = identified.Where((_, i) => i % (1 + identified.Count / MostHomes) == 0)
            .Select(home => (Modelled: home, End: store.Readings.Span(home.Home.Id)?.End))
            .Where(home => home.End > window.Start - LatestLevel.MostLead).ToList();
        if (2 * sample.Count <= Math.Min(identified.Count, MostHomes / 2))
        {
            return 1;
        }

        // Meters report at different times: the hours count that most have sent.
        var until = Instant.Min(window.Start, sample.Select(home => home.End!.Value).Order().ElementAt(sample.Count / 4));
        var level = new LatestLevel(until.FloorTo(Hour));
        var near = new Interval(level.History.Start - Duration.FromDays(4), level.History.End + Hour);
        var climates = new Climates(
            store,
            history => history.BestKnown() is { } all
                ? new Weather(all.TemperatureC.Slice(near), all.SolarWM2?.Slice(near)) : null,
            homes: [.. sample.Select(home => home.Modelled.Home)]);
        var ids = sample.Select(home => home.Modelled.Home.Id).ToHashSet();
        var disturbed = Disturbances.ByHome(store.Events.InEffect()
            .Where(past => past.Window.End > near.Start && past.Window.Start < window.End)
            .Select(past => past with { Commands = [.. past.Commands.Where(command => ids.Contains(command.Home))] }));
        foreach (var (home, _) in sample)
        {
            if (climates.Of(home.Home, home.Climate.Zone) is { } climate
                && store.Readings.Read(home.Home.Id, level.History) is { } meter)
            {
                level.Add(home.Model, climate, meter.Kw.Without(disturbed[home.Home.Id]));
            }
        }

        var middle = window.Start + window.Duration / 2;
        return level.Factor(middle, sample.Average(home => home.Modelled.Model.At(home.Modelled.Climate.At(middle)).ExpectedKw));
    }
}
