using Hearthflex.Numerics;

namespace Hearthflex.Learning;

/// <summary>How much of an offer's modelled amplitude the meters show.</summary>
/// <param name="Share">Expected of the next offer.</param>
internal sealed record OfferDelivery(int Events, Estimate Share)
{
    // Assumed, not measured: a building's model is right to within a quarter, and one activation differs from the next by 15 %.
    private const double PriorSpread = 0.25, EventSpread = 0.15;

    /// <summary>The normal posterior of the mean share. An event counts the less, the less sure its verification is.</summary>
    public static OfferDelivery Learn(IReadOnlyList<(double ModelledKw, Estimate DeliveredKw)> offers)
    {
        var precision = 1 / (PriorSpread * PriorSpread);
        var weightedShares = precision;
        foreach (var (modelledKw, deliveredKw) in offers)
        {
            var verifiedSpread = (deliveredKw.P90 - deliveredKw.P10) / (2 * Estimate.Z90) / modelledKw;
            var weight = 1 / (EventSpread * EventSpread + verifiedSpread * verifiedSpread);
            precision += weight;
            weightedShares += weight * deliveredKw.Mean / modelledKw;
        }

        var spread = Math.Sqrt(1 / precision + EventSpread * EventSpread);
        return new OfferDelivery(offers.Count, Estimate.Normal(Math.Max(0, weightedShares / precision), spread));
    }
}
