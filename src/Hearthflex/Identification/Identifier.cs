using Hearthflex.Homes;
using Hearthflex.Series;

namespace Hearthflex.Identification;

internal static class Identifier
{
    /// <summary>Learns one home from its meter. Blank the hours of events in <paramref name="kw"/> first.</summary>
    public static IdentifiedHome Identify(Home home, TimeSeries kw, Climate climate, IdentificationMethod method) =>
        method == IdentificationMethod.Paper
            ? PaperMethod.Identify(home.Id, kw, climate)
            : AutoMethod.Identify(home, kw, climate);
}
