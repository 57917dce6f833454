using Hearthflex.Homes;
using Hearthflex.Series;

namespace Hearthflex.Identification.Locks;

/// <summary>One signal locks many homes, so the hours that are plain in some say where to look in the rest.</summary>
internal static class SharedLocks
{
    /// <summary>Enough to find a signal that reaches one home in twenty.</summary>
    public const int SampleHomes = 300;

    public const int LeastHomes = 3;

    /// <summary>Only so much of each home's latest readings is needed.</summary>
    public static readonly Duration Recent = Duration.FromDays(42);

    /// <summary>The locks that one home's latest readings show without help.</summary>
    public static LockPeriod[] Plain(TimeSeries kw, DateTimeZone zone) =>
        LockFinder.CanSee(kw) ? LockFinder.Seasons(new QuarterHours(kw, zone), []).FirstOrDefault()?.Periods ?? [] : [];

    /// <summary>Whether so many homes with the same lock are more than chance.</summary>
    public static bool AreSeveral(int locked, int homes) => locked >= Math.Max(LeastHomes, 0.015 * homes);

    /// <param name="homes">The <see cref="Plain"/> locks of each home of a sample.</param>
    public static List<LockPeriod> Among(IReadOnlyList<LockPeriod[]> homes)
    {
        static bool Close(LocalTime one, LocalTime other) =>
            Math.Abs(Math.IEEERemainder(QuarterHours.Slot(one) - QuarterHours.Slot(other), QuarterHours.PerDay)) <= 2;
        var shared = new List<LockPeriod>();
        var counts = homes.SelectMany(periods => periods).CountBy(period => new LockPeriod(period.From, period.Until));
        foreach (var (period, count) in counts.OrderByDescending(each => each.Value))
        {
            // A rarer lock that is nearly the same is that one, misread.
            if (AreSeveral(count, homes.Count)
                && !shared.Exists(other => Close(period.From, other.From) && Close(period.Until, other.Until)))
            {
                shared.Add(period);
            }
        }

        // A thermostat that often rests before a lock blurs its start, and splits the homes' votes. Its end is always sharp.
        var rest = homes.SelectMany(periods => periods, (periods, period) => (Period: period, Home: periods))
            .Where(each => !shared.Exists(other => Close(each.Period.Until, other.Until))).ToLookup(each => each.Period.Until);
        var ends = shared.ConvertAll(period => period.Until);
        foreach (var same in rest)
        {
            // Homes that are known to have a receiver are better witnesses.
            var haveReceivers = same.All(each => each.Home.Any(period => ends.Contains(period.Until)));
            if (AreSeveral(same.Count() + (haveReceivers ? 1 : 0), homes.Count))
            {
                shared.Add(new(same.MinBy(each => each.Period.Minutes).Period.From, same.Key));
            }
        }

        return shared;
    }
}
