using Hearthflex.Series;
using Hearthflex.Storage;
using Hearthflex.Workflows.Modelling;

namespace Hearthflex.Server.OpenAdr;

/// <summary>What homes will draw at their meters if left alone: each one's mean at that time on its latest undisturbed days.</summary>
internal static class UsualLoad
{
    private const int Days = 5, DaysSearched = 28;

    /// <returns>The total, in equal steps of at most a quarter-hour. A home without such days counts as an average one.</returns>
    public static TimeSeries Kw(Store store, string? group, Interval window)
    {
        var count = (int)Math.Ceiling(window.Duration / Duration.FromMinutes(15));
        var step = window.Duration / count;
        var zone = store.Settings.ZoneOrUtc;
        var starts = Enumerable.Range(1, DaysSearched)
            .Select(back => window.Start.InZone(zone).LocalDateTime.PlusDays(-back).InZoneLeniently(zone).ToInstant()).ToList();
        var disturbed = Disturbances.ByHome(store);
        var homes = store.Homes.All(group).Where(home => home.IsEnrolledThroughout(window)).ToList();
        var totalKw = new double[count];
        var metered = 0;
        foreach (var home in homes)
        {
            var kw = store.Readings.Read(home.Id, new Interval(starts[^1], window.Start))?.Kw.Without(disturbed[home.Id]);
            var days = kw is null ? [] : starts.Where(start => double.IsFinite(kw.Mean(new Interval(start, start + window.Duration))))
                .Take(Days).Select(start => kw.Resample(start, step, count)).ToList();
            metered += days.Count > 0 ? 1 : 0;
            for (var i = 0; i < count; i++)
            {
                totalKw[i] += days.Sum(day => (double)day[i] / days.Count);
            }
        }

        return metered > 0 && 2 * metered >= homes.Count
            ? new TimeSeries(window.Start, step, Array.ConvertAll(totalKw, sum => (float)(sum * homes.Count / metered)))
            : throw new InputException(
                $"Only {metered} of {homes.Count} homes have readings of the last {DaysSearched} days. Import newer ones.");
    }
}
