using Hearthflex.Server.Hosting;

namespace Hearthflex.Server.Http;

/// <summary>What the console shows in place of problem details.</summary>
internal interface IPages
{
    Task WriteError(HttpContext context, int status, Problem detail);

    /// <summary>Sends the browser to sign in.</summary>
    void Challenge(HttpContext context);
}

/// <summary>Marks the console's routes.</summary>
internal sealed class PageRoute;

internal static class PageRoutes
{
    public static bool IsPage(Endpoint? endpoint) => endpoint?.Metadata.GetMetadata<PageRoute>() is not null;

    public static bool IsConsole(this HttpContext context) => IsPage(context.GetEndpoint());

    /// <summary>Whether a failure should be told as a page: on the console, or to a browser that has lost its way.</summary>
    public static bool WantsPage(this HttpContext context) => context.IsConsole()
        || (context.GetEndpoint() is not RouteEndpoint && !context.Request.Path.StartsWithSegments("/api")
            && context.Request.Headers.Accept.ToString().Contains("text/html", StringComparison.Ordinal));

    public static Wording HostWording(this HttpContext context) =>
        context.RequestServices.GetRequiredService<ServerOptions>().HostWording;

    public static IPages Pages(this HttpContext context) => context.RequestServices.GetRequiredService<IPages>();
}
