namespace Hearthflex.Server.Api;

/// <summary>The answer to a stop that took effect, but that the store could not take yet.</summary>
internal sealed record UnstoredStopView(bool Stored, string Detail);

internal static class StopRoutes
{
    /// <summary>Marks a route that ends commands, and so must not wait for the store.</summary>
    public static RouteHandlerBuilder Stops(this RouteHandlerBuilder route) =>
        route.WithMetadata(new Stopping()).Produces<UnstoredStopView>(StatusCodes.Status202Accepted);

    public static bool IsStop(this HttpContext context) => context.GetEndpoint()?.Metadata.GetMetadata<Stopping>() is not null;

    private sealed record Stopping;
}
