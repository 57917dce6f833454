using Hearthflex.Homes;
using Hearthflex.Numerics;
using Hearthflex.Series;

namespace Hearthflex.Identification.Locks;

/// <summary>Some days in a row that have the same locks, or none.</summary>
internal sealed record LockSeason(int[] Days, LockPeriod[] Periods);

/// <summary>
/// Finds standing locks: times of day at which the load falls to a floor, stays there, and comes back at once. The
/// thresholds were set on half of the homes of the swiss-537 data; the accuracy page scores the other half.
/// </summary>
internal static class LockFinder
{
    /// <summary>In quarter-hours. Shorter gaps are a thermostat's own, and longer ones a setback or a night tariff.</summary>
    private const int Shortest = 4, Longest = 18;

    public const int LeastDays = 10;

    private const int UsualDays = 28;

    /// <summary>More days say more, until they reach back past a change of the hours.</summary>
    private static readonly int[] Spans = [14, 21, UsualDays, 42];

    /// <summary>Coarser readings cannot tell a relay's edge from a household's habit.</summary>
    public static bool CanSee(TimeSeries kw) => kw.Step <= Duration.FromMinutes(30);

    /// <summary>The seasons of the readings, the latest first.</summary>
    /// <param name="shared">Locks that other homes have, for which less evidence will do.</param>
    public static IEnumerable<LockSeason> Seasons(QuarterHours kw, IReadOnlyList<LockPeriod> shared)
    {
        var likely = shared;
        for (var end = kw.Days; end >= LeastDays;)
        {
            int[] Last(int count) =>
                end - count < LeastDays ? [.. Enumerable.Range(0, end)] : [.. Enumerable.Range(end - count, count)];
            var (days, found) = Spans.Select(Last).DistinctBy(span => span.Length)
                .Select(span => (span, Found: On(kw, span, likely)))
                .MaxBy(each => each.Found.Sum(one => double.MaxNumber(0, one.Drop) + one.Rise));
            days = found.Count == 0 ? Last(UsualDays) : days;
            var season = new LockSeason(days, ByWeekday(kw, days, found, likely));
            yield return season;

            // A utility that keeps to standard time moves its locks by an hour when the clock changes.
            likely = [.. shared.Union(season.Periods.SelectMany(period => (int[])[-1, 0, 1], Moved))];
            end -= days.Length;
        }
    }

    /// <summary>
    /// The locks of the latest season. Where the heating has since fallen idle, which hides them, the last that showed.
    /// </summary>
    public static LockPeriod[] InForce(QuarterHours kw, IReadOnlyList<LockSeason> seasons)
    {
        const double IdleShare = 0.7;
        double MeanKw(LockSeason season) =>
            Sample.Mean([.. Enumerable.Range(0, QuarterHours.PerDay).Select(slot => kw.Usual(season.Days, slot))]);
        var locked = seasons.Where(season => season.Periods.Length > 0).Take(12).ToList();
        var shown = locked.Count == 0 ? null : locked.Find(season => MeanKw(season) >= IdleShare * locked.Max(MeanKw));
        return shown is not null && !(MeanKw(seasons[0]) >= IdleShare * MeanKw(shown)) ? shown.Periods
            : seasons is [var latest, ..] ? latest.Periods : [];
    }

    private static LockPeriod Moved(LockPeriod period, int hours) =>
        new(period.From.PlusHours(hours), period.Until.PlusHours(hours));

    private static LockPeriod[] ByWeekday(QuarterHours kw, int[] days, List<LockEvidence> daily, IReadOnlyList<LockPeriod> likely)
    {
        var working = new LockPeriod(default, default, IsoDayOfWeek.Monday, IsoDayOfWeek.Friday);
        var weekend = new LockPeriod(default, default, IsoDayOfWeek.Saturday, IsoDayOfWeek.Sunday);
        int[] Of(LockPeriod week) => Array.FindAll(days, day => week.StartsOn(kw.Weekday(day)));
        var periods = daily.ConvertAll(found => found.Period);
        periods.AddRange([.. On(kw, Of(working), likely).Select(found => found.Period)
            .Where(one => !periods.Exists(other => Near(one, other, 4)))]);
        periods = periods.ConvertAll(period => period with { Last = LastWeekday(kw, days, period) });
        if (periods.Exists(period => period.Last == IsoDayOfWeek.Friday))
        {
            periods.AddRange([.. On(kw, Of(weekend), likely).Select(found => found.Period with { First = weekend.First })
                .Where(one => !periods.Exists(other => other.Last > working.Last && Near(one, other, 4)))]);
        }

        return [.. periods.OrderBy(period => (period.First, period.From))];
    }

    /// <summary>A lock holds at the weekend too, unless the appliance is seen to run in it and not to start at its end.</summary>
    private static IsoDayOfWeek LastWeekday(QuarterHours kw, int[] days, LockPeriod period)
    {
        var (from, until) = QuarterHours.Slots(period);
        double Median(IsoDayOfWeek first, IsoDayOfWeek last, Func<int, float> value) =>
            Sample.Quantile([.. days.Where(day => kw.Weekday(day) >= first && kw.Weekday(day) <= last).Select(value)], 0.5);
        float Inside(int day) => kw.Mean(day, from + 1, until);
        float Step(int day) => kw.Mean(day, until, until + 2) - kw.Mean(day, until - 2, until);
        var floorKw = Median(IsoDayOfWeek.Monday, IsoDayOfWeek.Friday, Inside);
        var stepKw = Median(IsoDayOfWeek.Monday, IsoDayOfWeek.Friday, Step);
        bool IsFree(IsoDayOfWeek first) => Median(first, IsoDayOfWeek.Sunday, Inside) > floorKw + 0.15 * stepKw
            && Median(first, IsoDayOfWeek.Sunday, Step) < 0.25 * stepKw;
        return !IsFree(IsoDayOfWeek.Sunday) ? IsoDayOfWeek.Sunday
            : Median(IsoDayOfWeek.Saturday, IsoDayOfWeek.Saturday, Step) < 0.5 * stepKw
            ? IsoDayOfWeek.Friday : IsoDayOfWeek.Saturday;
    }

    private static List<LockEvidence> On(QuarterHours kw, int[] days, IReadOnlyList<LockPeriod> likely)
    {
        // One clear lock shows that the home has a receiver, and then a hint of the others is enough.
        List<LockEvidence> known =
            [.. Tested(kw, days, likely).Where(one => one is { Rise: > 2.5, Clarity: > -0.3, Drop: not < 0 })];
        var kept = new List<LockEvidence>();
        void Keep(IEnumerable<LockEvidence> candidates, int apart)
        {
            foreach (var one in candidates.OrderByDescending(one => double.MaxNumber(one.Score, one.Clarity)))
            {
                if (!kept.Exists(other => Near(one.Period, other.Period, apart)))
                {
                    kept.Add(one);
                }
            }
        }

        Keep(known.Exists(one => one is { Drop: > 2, Rise: > 4, Clarity: > 0.1 }) ? known : [], apart: 5);

        // A release puts the thermostat's cycles in step from day to day, and their pauses then look like locks.
        const double Clear = 0.7;
        var bar = likely.Count > 0 ? Clear : 0.4;
        var sharp = Searched(kw, days).Where(one => one is { IsSharp: true, Rise: > 5 }).ToList();
        Keep(sharp.Where(one => one.Drop > 3 && one.Clarity > bar && one.Edge > 0.2), apart: 7);
        Keep(sharp.Where(one => double.IsNaN(one.Drop) && one.Clarity > 0.3 && kept.Count > 0), apart: 4);

        // So does the start of a night setback, but only once a day.
        return kept is [{ Clarity: <= Clear, Period.From.Hour: >= 21 or < 4 } lone] && !known.Contains(lone) ? [] : kept;
    }

    private static IEnumerable<LockEvidence> Tested(QuarterHours kw, int[] days, IReadOnlyList<LockPeriod> periods) =>
        from slots in periods.Select(QuarterHours.Slots)
        let release = new Release(kw, days, slots.Until)
        where release.Shows
        select release.After(slots.From);

    private static IEnumerable<LockEvidence> Searched(QuarterHours kw, int[] days)
    {
        const double LeastDuty = 0.17;
        float[] usualKw = [.. Enumerable.Range(-2, QuarterHours.PerDay + 2).Select(slot => kw.Usual(days, slot))];
        return
            from until in Enumerable.Range(0, QuarterHours.PerDay)
            where usualKw[until + 2] - usualKw[until + 1] > Release.LeastKw
            let release = new Release(kw, days, until)
            where release.Shows && release.Level(until - 2) < 0.3
            from length in Enumerable.Range(Shortest, Longest - Shortest + 1)
            where !(release.Level(until - length - 1) - release.Level(until - length + 1) < 0.1) && release.Duty > LeastDuty
            select release.After(until - length);
    }

    /// <summary>Whether fewer than so many quarter-hours lie between the two.</summary>
    private static bool Near(LockPeriod one, LockPeriod other, int apart)
    {
        var ((from, until), (otherFrom, otherUntil)) = (QuarterHours.Slots(one), QuarterHours.Slots(other));
        return Enumerable.Range(-1, 3).Select(day => day * QuarterHours.PerDay)
            .Any(shift => from + shift < otherUntil + apart && otherFrom < until + shift + apart);
    }
}
