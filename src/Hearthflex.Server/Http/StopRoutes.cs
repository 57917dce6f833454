namespace Hearthflex.Server.Http;

/// <summary>The answer to a stop that took effect, but that the store could not take yet.</summary>
internal sealed record UnstoredStopView(bool Stored, string Detail);

internal static class StopRoutes
{
    /// <summary>Marks a route that ends commands, and so must not wait for the store.</summary>
    /// <param name="hasBody">False for one whose usual answer is 202 with nothing in it.</param>
    public static RouteHandlerBuilder Stops(this RouteHandlerBuilder route, bool hasBody = true) =>
        (hasBody ? route.Produces<UnstoredStopView>(StatusCodes.Status202Accepted) : route).WithMetadata(new Stopping());

    public static bool IsStop(this HttpContext context) => context.GetEndpoint()?.Metadata.GetMetadata<Stopping>() is not null;

    private sealed record Stopping;
}
