namespace Hearthflex.Server.WebConsole.Parts;

internal static class Links
{
    /// <summary>In the query, since an id may hold a slash or be a dot.</summary>
    public static string Home(string id) => $"/home?id={Uri.EscapeDataString(id)}";

    public static string Event(string id) => $"/events/{Uri.EscapeDataString(id)}";
}
