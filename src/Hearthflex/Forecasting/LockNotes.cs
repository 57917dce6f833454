using Hearthflex.Comfort;
using Hearthflex.Homes;
using Hearthflex.Planning;
using Hearthflex.Series;

namespace Hearthflex.Forecasting;

/// <summary>What an event's homes have to say of their standing locks.</summary>
internal static class LockNotes
{
    public static IEnumerable<string> Of(IEnumerable<ComfortContract> homes, Interval window)
    {
        var recovery = new Interval(window.End, window.End + FlexEvent.Recovery);
        string? Note(ComfortContract home) => home.LockRefusal(window) switch
        {
            OrderReason.LocksFillTheDay =>
                $"Standing locks alone fill the daily limit of {ApplianceLimits.MostBlocksADay} blocks or "
                + $"{ApplianceLimits.MostMinutesADay / 60} hours in {{0}}, so they cannot be paused on that day. Have the "
                + $"utility "
                + "lift a lock, or correct one that was misread, and give the others as lock_hours in a homes file.",
            not null => "Standing locks leave no room for so long a pause in {0}: a lock counts as a block, with a rest "
                + "before and "
                + "after it. Move or shorten the event.",
            _ when home.Home.Locks.Any(period => period.Around(recovery, home.Zone).Any(each => each.Overlaps(recovery))) =>
                "A standing lock starts during the recovery of {0}, and puts off what is then left of the rebound.",
            _ => null,
        };

        // Homes share a few sets of hours, and each set is worked out once.
        return homes.Where(home => home.Home.Locks.Count > 0).GroupBy(home => (LockPeriod.Format(home.Home.Locks), home.Zone))
            .Select(alike => (Note: Note(alike.First()), Hours: alike.Key.Item1, Count: alike.Count()))
            .Where(alike => alike.Note is not null).GroupBy(alike => alike.Note!)
            .Select(same => same.Key.Replace(
                "{0}", $"{same.Sum(alike => alike.Count):N0} of the homes (most often "
                    + $"{same.MaxBy(alike => alike.Count).Hours})"));
    }
}
