using Hearthflex.Homes;
using Hearthflex.Planning;
using Hearthflex.Storage;

namespace Hearthflex.Workflows.Operating;

/// <summary>A home's way in and out of the portfolio.</summary>
internal static class Enrolment
{
    public static readonly Duration TestLength = Duration.FromMinutes(2);

    public static Home Change(Store store, string id, Func<Home, Home> change)
    {
        Home? home = null;
        store.Transaction(Subject.Homes, () => store.Homes.Save([home = change(Find(store, id))]));
        return home!;
    }

    /// <summary>
    /// Links a home to its device and orders a short block. The home takes no other command until <see cref="Complete"/>.
    /// </summary>
    /// <returns>The name of the test in the journal.</returns>
    public static string Begin(Store store, string id, Func<Home, Home> link, Instant now)
    {
        var test = $"{Order.TestPrefix}{Guid.NewGuid():N}";
        store.Transaction(exclusive: false, work: () =>
        {
            store.Homes.Ensure([id]);
            Change(store, id, home => link(home) with { EnrolledFrom = null, EnrolledUntil = now });
            store.Orders.Save([new Order(test, 0, new Command(id, CommandAction.Block, now, now + TestLength))]);
        });
        return test;
    }

    public static Home Complete(Store store, string id, Instant now) =>
        Change(store, id, home => home with { EnrolledFrom = now, EnrolledUntil = null });

    public static Home Leave(Store store, string id, Instant now) =>
        Change(store, id, home => home with { EnrolledFrom = home.EnrolledFrom < now ? home.EnrolledFrom : null, EnrolledUntil = now });

    /// <summary>The portfolio's day that holds <paramref name="now"/>. It has 23 or 25 hours when the clocks change.</summary>
    public static Interval Today(Store store, Instant now)
    {
        var zone = store.Settings.ZoneOrUtc;
        var date = now.InZone(zone).Date;
        return new Interval(zone.AtStartOfDay(date).ToInstant(), zone.AtStartOfDay(date.PlusDays(1)).ToInstant());
    }

    public static void Erase(Store store, string id) => store.Erase(Find(store, id).Id);

    public static Home Find(Store store, string id) =>
        store.Homes.Find(id) ?? throw new NotFoundException($"The store has no home '{id}'. 'hearthflex export homes' lists them.");
}
