using Hearthflex.Homes;
using Hearthflex.Identification;
using Hearthflex.Storage;

namespace Hearthflex.Workflows.Modelling;

/// <summary>Identifies homes of a store one at a time, from observed weather and the hours that no event disturbed.</summary>
/// <param name="homes">All the store's homes, if they are at hand.</param>
internal sealed class HomeFitter(Store store, IReadOnlyList<Home>? homes = null)
{
    private readonly ILookup<string, Interval> _disturbed = Disturbances.ByHome(store);

    public DateTimeZone Zone { get; } = store.Settings.ZoneOrUtc;

    public Climates Climates { get; } = new(store, history => history.Observed(), null, homes);

    /// <param name="until">Readings from then on are not read.</param>
    public IdentifiedHome Fit(Home home, IdentificationMethod method, Instant? until = null)
    {
        IdentifiedHome Insufficient(string reason) =>
            new(new HomeModel(home.Id, method, HomeStatus.InsufficientData, reason, Zone.Id), [], null);

        if (store.Readings.Read(home.Id, until is null ? null : new Interval(NodaConstants.UnixEpoch, until))?.Kw is not { } kw)
        {
            return Insufficient("The home has no readings. Import its meter file.");
        }

        if (Climates.Of(home, Zone) is not { } climate)
        {
            return Insufficient("The home has no observed weather. Import some for it, or name its station in a homes file.");
        }

        try
        {
            return Identifier.Identify(
                home, _disturbed.Contains(home.Id) ? kw.Without(_disturbed[home.Id]) : kw, climate, method);
        }
        catch (Exception fault) when (fault is not OutOfMemoryException)
        {
            return Insufficient($"The fit failed, which is a fault in Hearthflex; please report it. {fault.Message}");
        }
    }
}
