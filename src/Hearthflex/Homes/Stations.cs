namespace Hearthflex.Homes;

internal static class Stations
{
    /// <summary>The station of weather that was imported without one.</summary>
    public const string Default = "default";

    /// <summary>The station the home names, else the one named as the home, else the default or only one.</summary>
    public static string Of(Home home, IReadOnlySet<string> stations) => home.Station switch
    {
        _ when stations.Count == 0 =>
            throw new InputException(
                ProblemCode.NoWeather, $"The store has no weather. Add some with {Remedy.ImportWeather}."),
        { } named when stations.Contains(named) => named,
        { } named => throw new InputException(
            $"Home '{home.Id}' names the station '{named}', which has no weather. "
            + $"Import its weather, or name one of: {Some(stations)}."),
        _ when stations.Contains(home.Id) => home.Id,
        _ when stations.Contains(Default) => Default,
        _ when stations.Count == 1 => stations.First(),
        _ => throw new InputException(
            $"Home '{home.Id}' could belong to any of {stations.Count} weather stations ({Some(stations)}). "
            + $"Name one in the 'station' column of a homes file, or import its weather with {Input.Home} {home.Id}."),
    };

    private static string Some(IReadOnlySet<string> stations) =>
        string.Join(", ", stations.Order(StringComparer.Ordinal).Take(5)) + (stations.Count > 5 ? ", …" : "");
}
