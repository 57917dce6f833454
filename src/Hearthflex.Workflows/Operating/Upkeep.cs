using Hearthflex.Identification;
using Hearthflex.Planning;
using Hearthflex.Storage;
using Hearthflex.Workflows.Learning;
using Hearthflex.Workflows.Modelling;
using Hearthflex.Workflows.Verifying;

namespace Hearthflex.Workflows.Operating;

/// <summary>What new readings lead to when nobody asks: verification, identification now and then, and learning.</summary>
internal static class Upkeep
{
    private const string IdentifiedAt = "identified-at";

    /// <summary>Readings may still be corrected for this long after an event.</summary>
    private static readonly Duration Settling = Duration.FromDays(7), Refit = Duration.FromDays(7), FirstFit = Duration.FromHours(1);

    public static (int Verified, bool Identified) Run(
        Store store, Instant now, Action<double>? progress = null, CancellationToken cancellation = default)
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

        // Homes that have no model yet should not wait a week for one.
        var models = store.Models.All(IdentificationMethod.Auto);
        var age = now - (long.TryParse(store.Settings.Get(IdentifiedAt), out var seconds)
            ? Instant.FromUnixTimeSeconds(seconds) : NodaConstants.UnixEpoch);
        var identifies = store.Weather.Stations().Count > 0 && store.Readings.Span() is not null
            && ((age >= Refit && models.Values.Any(model => model.IsOutdated))
            || (age >= FirstFit && store.Homes.All().Any(home => !models.ContainsKey(home.Id))));
        if (identifies)
        {
            Identify.Run(store, IdentificationMethod.Auto, progress: progress, cancellation: cancellation);
            store.Settings.Set(IdentifiedAt, $"{now.ToUnixTimeSeconds()}");
        }

        try
        {
            _ = verified > 0 || identifies ? Learn.Run(store, cancellation) : null;
        }
        catch (InputException)
        {
            // There is no verified decrease to learn from.
        }

        return (verified, identifies);
    }

    // Measured again without that home's readings, its total would change.
    private static bool HasErasedHome(FlexEvent flexEvent) =>
        flexEvent.Commands.Select(command => command.Home).Concat(flexEvent.ControlHomes ?? [])
        .Any(home => home.StartsWith(Erasure.Prefix, StringComparison.Ordinal));

    // A plan that was never sent would be measured as a total failure, and learnt from.
    private static bool Ran(Store store, FlexEvent flexEvent) =>
        flexEvent.Status == EventStatus.Imported
            || (flexEvent.Status == EventStatus.Planned && store.Orders.Of(flexEvent.Id).Exists(order => order.SentAt is not null));
}
