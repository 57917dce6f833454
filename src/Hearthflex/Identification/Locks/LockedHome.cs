using Hearthflex.Homes;
using Hearthflex.Series;

namespace Hearthflex.Identification.Locks;

/// <summary>Identifies a home that may have standing locks.</summary>
internal static class LockedHome
{
    public static IdentifiedHome Identify(Home home, TimeSeries kw, Climate climate)
    {
        var found = AutoMethod.Identify(home, kw, climate);
        return home.LockHours is { Count: > 0 } given ? found with { Model = found.Model with { Locks = new(given, []) } } : found;
    }
}
