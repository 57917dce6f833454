using Hearthflex.Series;

namespace Hearthflex.Homes;

/// <summary>A daily period of local time in which a home is left alone. It may run over midnight.</summary>
/// <param name="From">When it starts.</param>
/// <param name="Until">When it ends.</param>
public readonly record struct QuietHours(LocalTime From, LocalTime Until)
{
    internal bool Overlaps(Interval window, DateTimeZone zone) => Around(window, zone).Any(period => period.Overlaps(window));

    /// <summary>The period on each day that could touch <paramref name="window"/>.</summary>
    internal IEnumerable<Interval> Around(Interval window, DateTimeZone zone)
    {
        var lastDay = window.End.InZone(zone).Date;
        for (var day = window.Start.InZone(zone).Date.PlusDays(-1); day <= lastDay; day = day.PlusDays(1))
        {
            // Where the clock repeats an hour, the period takes the wider reading.
            var start = zone.MapLocal(day + From) is { Count: > 0 } from ? from.First() : zone.AtLeniently(day + From);
            var localEnd = (Until > From ? day : day.PlusDays(1)) + Until;
            var end = zone.MapLocal(localEnd) is { Count: > 0 } until ? until.Last() : zone.AtLeniently(localEnd);
            yield return new Interval(start.ToInstant(), Instant.Max(start.ToInstant(), end.ToInstant()));
        }
    }
}
