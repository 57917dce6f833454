using Hearthflex.Homes;
using Hearthflex.Series;

namespace Hearthflex.Identification.Locks;

/// <summary>Identifies a home, takes its standing locks out of the model, and then reads them as experiments.</summary>
internal static class LockedHome
{
    /// <param name="shared">The locks that other homes of the portfolio have.</param>
    /// <param name="imported">The locks that imported events state, which are surer than the readings.</param>
    public static IdentifiedHome Identify(
        Home home, TimeSeries kw, Climate climate, IReadOnlyList<LockPeriod> shared, IReadOnlyList<LockPeriod> imported)
    {
        var quarters = new QuarterHours(kw, climate.Zone);
        List<LockSeason> seasons =
            LockFinder.CanSee(kw) && home.Appliance != Appliance.None ? [.. LockFinder.Seasons(quarters, shared)] : [];
        var shown = LockFinder.InForce(quarters, seasons);
        var periods = home.LockHours ?? [.. imported.Concat(shown.Where(one => !LockPeriod.Overlap([.. imported, one])))
            .OrderBy(period => (period.First, period.From))];

        // A lock that the homes file lifts is still in the readings.
        LockPeriod[] all = [.. periods, .. shown, .. imported];

        // Locks of other seasons would leave their mark on hours that are now free.
        var former = seasons.SelectMany(season => Disturbed(quarters, season, all)).ToList();
        var found = AutoMethod.Identify(home, former.Count > 0 ? kw.Without(former) : kw, climate, isLocked: shown.Length > 0);
        var locks = all.Length > 0 ? new StandingLocks(periods, []) : null;
        if (found is not { Model: { Load: { Heating: { } heating } load, Quality: { } quality }, FlexibleKw: { } flexibleKw })
        {
            return found with { Model = found.Model with { Locks = locks } };
        }

        var first = (int)(flexibleKw.Start - climate.Start).TotalHours;
        var hours = climate.Hours.Slice(first, flexibleKw.Count).ToArray();
        var seen = hours.Where((_, i) => !float.IsNaN(flexibleKw[i])).ToLookup(hour => hour.Hour);
        var most = seen.Max(hour => hour.Count());
        var free = Enumerable.Range(0, 24)
            .Where(hour => 5 * seen[hour].Count() >= most && !all.Any(period => Touches(period, hour))).ToList();
        var unlocked = free.Count is 0 or 24
            ? load : load with { Heating = heating with { Curve = Bridged(heating.Curve, free) } };
        if (locks is not null)
        {
            float Share(int hour) =>
                seen[hour].Sum(each => unlocked.At(each).ExpectedKw) is > 0 and var kwh
                && periods.Any(period => Touches(period, hour))
                ? (float)(seen[hour].Sum(each => load.At(each).ExpectedKw) / kwh) : 1;
            var measured = shown.Length == 0 && home.LockHours is { } given
                ? [new([.. Enumerable.Range(0, quarters.Days)], [.. given])] : seasons;
            var response = LockFinder.CanSee(kw) ? LockResponse.Measure(quarters, measured, unlocked, climate) : default;
            locks = new(periods, [.. Enumerable.Range(0, 24).Select(Share)], response, response.LoadFactor(quality.LevelError));
        }

        return found with { Model = found.Model with { Load = unlocked, Locks = locks } };
    }

    /// <summary>A lock, and the hour after it which holds most of the rebound.</summary>
    private static (int From, int Until) Reach(LockPeriod period) =>
        (QuarterHours.Slots(period).From, QuarterHours.Slots(period).Until + QuarterHours.PerHour);

    private static bool Touches(LockPeriod period, int hour) =>
        Enumerable.Range(Reach(period).From, Reach(period).Until - Reach(period).From)
        .Any(slot => slot / QuarterHours.PerHour % 24 == hour);

    private static IEnumerable<Interval> Disturbed(QuarterHours kw, LockSeason season, IReadOnlyList<LockPeriod> inForce) =>
        from period in season.Periods
        where !inForce.Any(other => other.From == period.From && other.Until == period.Until)
        from day in season.Days
        where period.StartsOn(kw.Weekday(day))
        select new Interval(kw.At(day, Reach(period).From), kw.At(day, Reach(period).Until));

    /// <summary>Hours of the day that locks or daily events hide take after the free hours near them.</summary>
    private static LoadCurve Bridged(LoadCurve curve, List<int> free)
    {
        float Between(int hour)
        {
            float Weight(int other) => 1 / MathF.Pow(MathF.IEEERemainder(other - hour, 24), 2);
            return free.Sum(other => Weight(other) * curve.OffsetsKw[other]) / free.Sum(Weight);
        }

        return new(
            curve.Season, curve.Weights, [.. curve.OffsetsKw.Select((own, hour) => free.Contains(hour) ? own : Between(hour))],
            curve.SoftnessKw, curve.CapacityKw);
    }
}
