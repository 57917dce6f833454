using Hearthflex.Homes;
using Hearthflex.Planning;
using Hearthflex.Storage;
using Hearthflex.Storage.Engines;

namespace Hearthflex.Workflows.Enrolling;

/// <summary>A home's way in and out of the portfolio.</summary>
internal static class Enrolment
{
    public static readonly Duration TestLength = Duration.FromMinutes(2);

    /// <summary>Adds the home unless it is there. Only this lets files fill one that was erased.</summary>
    public static void Add(Store store, string id) => store.Transaction(Subject.Homes, () =>
    {
        if (store.Homes.Find(id) is null && (id.Length is 0 or > 200 || id != id.Trim() || id.Any(char.IsControl)))
        {
            throw new InputException("A home's id has up to 200 printable characters, and no spaces around it.");
        }

        store.Erased.Remove(id);
        store.Homes.Ensure([id]);
    });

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
        store.Transaction(Subject.Homes, () =>
        {
            Add(store, id);
            RefuseUnusableDevice(store, Change(store, id, home => link(home) with { EnrolledFrom = null, EnrolledUntil = now }));
            store.Orders.Save([new Order(test, 0, new Command(id, CommandAction.Block, now, now + TestLength))]);
        });
        return test;
    }

    /// <summary>Only under <see cref="Subject.Homes"/> can no other home take the device meanwhile.</summary>
    public static void RefuseUnusableDevice(Store store, Home home)
    {
        if (home.Device?.Problem is { } problem)
        {
            throw new InputException(problem);
        }

        if (store.Homes.Sharing(home) is [var other, ..])
        {
            throw new InputException(
                $"Homes '{home.Id}' and '{other}' would both have the device '{home.DeviceAddress}', "
                + $"so one could pause the other. "
                + "Correct the address, or take the device from one of them with a homes file.");
        }
    }

    public static Home Complete(Store store, string id, Instant now) =>
        Change(store, id, home => home with { EnrolledFrom = now, EnrolledUntil = null });

    public static Home Left(Home home, Instant now) =>
        home with { EnrolledFrom = home.EnrolledFrom < now ? home.EnrolledFrom : null, EnrolledUntil = now };

    /// <summary>The portfolio's day that holds <paramref name="now"/>. It has 23 or 25 hours when the clocks change.</summary>
    public static Interval Today(Store store, Instant now)
    {
        var zone = store.Settings.ZoneOrUtc;
        var date = now.InZone(zone).Date;
        return new Interval(zone.AtStartOfDay(date).ToInstant(), zone.AtStartOfDay(date.PlusDays(1)).ToInstant());
    }

    /// <summary>It may be repeated, which finishes an erasure that could not overwrite the file.</summary>
    public static void Erase(Store store, string id) => store.Erase(store.Erased.Among([id]).Count > 0 ? id : Find(store, id).Id);

    public static Home Find(Store store, string id) =>
        store.Homes.Find(id) ?? throw new NotFoundException($"The store has no home '{id}'. {Remedy.ListHomes} lists them.");
}
