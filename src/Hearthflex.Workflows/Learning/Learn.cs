using Hearthflex.Identification;
using Hearthflex.Learning;
using Hearthflex.Storage;
using Hearthflex.Workflows.Modelling;

namespace Hearthflex.Workflows.Learning;

/// <summary>Learns from every verified decrease, afresh each time, and stores the calibration.</summary>
internal static class Learn
{
    public static Calibration Run(Store store, CancellationToken cancellation = default)
    {
        var record = new EventRecord(store);
        var models = new Portfolio(store, IdentificationMethod.Auto, needsModels: false).Homes;
        var homes = record.Modelled(models);
        var calibration = Learner.Learn(
            [.. record.Verified.Select(each => record.Past(each, homes))], record.NonRespondingHomes(homes, until: null, cancellation));
        StoredCalibration.Save(store, calibration);
        return calibration;
    }
}
