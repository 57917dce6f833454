using Hearthflex.Identification;
using Hearthflex.Learning;
using Hearthflex.Storage;
using Hearthflex.Workflows.Modelling;

namespace Hearthflex.Workflows.Learning;

/// <summary>Learns from every verified decrease, afresh each time, and stores the lessons.</summary>
internal static class Learn
{
    public static Lessons Run(Store store, CancellationToken cancellation = default)
    {
        var record = new EventRecord(store);
        var models = new Portfolio(store, IdentificationMethod.Auto, needsModels: false).Homes;
        var homes = record.Modelled(models);
        var lessons = Learner.Learn(
            [.. record.Verified.Select(each => record.Past(each, homes))], record.DeafHomes(homes, until: null, cancellation));
        StoredLessons.Save(store, lessons);
        return lessons;
    }
}
