using Hearthflex.Identification;
using Hearthflex.Learning;
using Hearthflex.Storage;
using Hearthflex.Workflows.Modelling;

namespace Hearthflex.Workflows.Learning;

/// <summary>Each is null if no event of its kind has been verified.</summary>
internal sealed record Learnt(Calibration? Pauses, OfferDelivery? Offers);

/// <summary>Learns from every verified event, afresh each time, and stores the calibration.</summary>
internal static class Learn
{
    public static Learnt Run(Store store, CancellationToken cancellation = default)
    {
        var record = new EventRecord(store);
        var offers = record.Offers.Count > 0 ? record.DeliveryOfOffers(Instant.MaxValue) : null;
        var pauses = record.Verified.Count > 0 ? FromPauses(store, record, cancellation) : null;
        if (offers is not null)
        {
            store.Calibrations.Save(CalibrationSubject.Offers, offers);
        }

        if (pauses is not null)
        {
            store.Calibrations.Save(CalibrationSubject.Pauses, pauses);
        }

        return new Learnt(pauses, offers);
    }

    private static Calibration FromPauses(Store store, EventRecord record, CancellationToken cancellation)
    {
        var homes = record.Modelled(new Portfolio(store, IdentificationMethod.Auto, needsModels: false).Homes);
        var nonResponders = record.NonRespondingHomes(homes, until: null, cancellation);
        return Learner.Learn([.. record.Verified.Select(each => record.Past(each, homes))], nonResponders);
    }
}
