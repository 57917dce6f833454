using Hearthflex.Homes;
using Hearthflex.Identification.Locks;
using Hearthflex.Series;

namespace Hearthflex.Identification;

internal static class Identifier
{
    /// <summary>Learns one home from its meter. Blank the hours of events in <paramref name="kw"/> first.</summary>
    public static IdentifiedHome Identify(
        Home home, TimeSeries kw, Climate climate, IdentificationMethod method, IReadOnlyList<LockPeriod>? sharedLocks = null,
        IReadOnlyList<LockPeriod>? importedLocks = null) =>
        method == IdentificationMethod.Paper
            ? PaperMethod.Identify(home.Id, kw, climate)
            : LockedHome.Identify(home, kw, climate, sharedLocks ?? [], importedLocks ?? []);
}
