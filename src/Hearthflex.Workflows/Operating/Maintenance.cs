using Hearthflex.Identification;
using Hearthflex.Planning;
using Hearthflex.Storage;
using Hearthflex.Workflows.Learning;
using Hearthflex.Workflows.Verifying;

namespace Hearthflex.Workflows.Operating;

/// <summary>What new readings lead to when nobody asks: verification, identification now and then, and learning.</summary>
internal static class Maintenance
{
    private const string IdentifiedAt = "identified-at", ThermalFitAt = "thermal-fit-at", LearningDue = "learning-due";

    /// <summary>Readings may still be corrected for this long after an event.</summary>
    private static readonly Duration Settling = Duration.FromDays(7), Refit = Duration.FromDays(
        7), FirstFit = Duration.FromHours(1);

    /// <summary>Verifies what is due, and learns if that or an identification brought anything new.</summary>
    public static (int Verified, bool Learnt) Run(Store store, Instant now, CancellationToken cancellation = default)
    {
        var verified = 0;
        foreach (var flexEvent in store.Events.All().Where(flexEvent => flexEvent.Window.End <= now && Ran(store, flexEvent)))
        {
            try
            {
                var isDue = (flexEvent.Window.End + Settling > now && !HasErasedHome(flexEvent))
                    || store.Verifications.Latest(flexEvent.Id) is null;
                verified += isDue && Verify.One(store, flexEvent.Id, cancellation: cancellation).IsNew ? 1 : 0;
            }
            catch (InputException)
            {
                // Its readings are not in yet.
            }
        }

        var isIdentified = store.Settings.Get(LearningDue) == "yes";
        try
        {
            if (verified > 0 || isIdentified)
            {
                Learn.Run(store, cancellation);
            }
        }
        catch (InputException)
        {
            // There is no verified decrease to learn from.
        }

        if (isIdentified)
        {
            store.Settings.Set(LearningDue, "no");
        }

        return (verified, verified > 0 || isIdentified);
    }

    /// <summary>Whether the homes should be identified again. Whoever then does it calls <see cref="NoteIdentified"/>.</summary>
    public static bool WantsIdentification(Store store, Instant now)
    {
        var age = Age(store, IdentifiedAt, now);
        if (age < FirstFit || !store.Contents().CanIdentify)
        {
            return false;
        }

        // Homes that have no model yet should not wait a week for one.
        var models = store.Models.All(IdentificationMethod.Auto);
        return (age >= Refit && models.Values.Any(model => model.IsOutdated))
            || store.Homes.Each().Any(home => !models.ContainsKey(home.Id));
    }

    public static void NoteIdentified(Store store, Instant time)
    {
        store.Settings.Set(IdentifiedAt, $"{time.ToUnixTimeSeconds()}");
        store.Settings.Set(LearningDue, "yes");
    }

    /// <summary>
    /// Whether the thermal models should be fitted again. Whoever then does it calls <see cref="NoteThermalFit"/>.
    /// </summary>
    public static bool WantsThermalFit(Store store, Instant now)
    {
        var age = Age(store, ThermalFitAt, now);
        if (age < FirstFit)
        {
            return false;
        }

        var fits = store.ThermalModels.All(IdentificationMethod.Auto);
        return (age >= Refit && fits.Values.Any(fit => fit.IsOutdated))
            || store.Thermostats.Spans().Keys.Any(home => !fits.ContainsKey(home));
    }

    public static void NoteThermalFit(Store store, Instant time)
    {
        store.Settings.Set(ThermalFitAt, $"{time.ToUnixTimeSeconds()}");
        store.Settings.Set(LearningDue, "yes");
    }

    private static Duration Age(Store store, string setting, Instant now) =>
        now - Instant.FromUnixTimeSeconds(long.TryParse(store.Settings.Get(setting), out var seconds) ? seconds : 0);

    // Measured again without that home's readings, its total would change.
    private static bool HasErasedHome(FlexEvent flexEvent) =>
        flexEvent.Commands.Select(command => command.Home).Concat(flexEvent.ControlHomes ?? [])
        .Any(home => home.StartsWith(Erasure.Prefix, StringComparison.Ordinal));

    // A plan that was never sent would be measured as a total failure, and learnt from.
    private static bool Ran(Store store, FlexEvent flexEvent) =>
        flexEvent.Status == EventStatus.Imported || store.Events.Headings(flexEvent.Id)[0].WasSent;
}
