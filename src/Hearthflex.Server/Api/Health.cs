using Hearthflex.Server.Background;
using Hearthflex.Server.Dispatch;
using Microsoft.AspNetCore.Http.HttpResults;

namespace Hearthflex.Server.Api;

/// <summary>Anybody may ask, so it names what is wrong and leaves the details to the log.</summary>
/// <param name="Status">ok, degraded or failing.</param>
internal sealed record Health(string Status, DateTimeOffset Time, IReadOnlyList<string> Problems)
{
    public static Results<Ok<Health>, JsonHttpResult<Health>> Of(
        DispatchLoop dispatch, WeatherFeed weather, IDevices devices, IClock clock)
    {
        string?[] problems = [dispatch.IsWorking ? null : "dispatcher", devices.IsConnected ? null : "devices",
            weather.StaleWarning is null ? null : "stale-weather-forecast", dispatch.HasUnownedShards ? "unowned-shards" : null];
        var status = problems[0] is not null ? "failing" : problems.Any(problem => problem is not null) ? "degraded" : "ok";
        var health = new Health(status, clock.GetCurrentInstant().View(), [.. problems.OfType<string>()]);
        return dispatch.IsWorking ? TypedResults.Ok(health) : TypedResults.Json(health, statusCode: 503);
    }
}
