using Hearthflex.Server.Background;
using Hearthflex.Server.Dispatch;
using Hearthflex.Server.Hosting;
using Hearthflex.Server.Nodes;
using Hearthflex.Server.Views;
using Microsoft.AspNetCore.Http.HttpResults;

namespace Hearthflex.Server.Api;

/// <param name="Nodes">How many are up, as this one sees it.</param>
/// <param name="Shards">How many this one dispatches for.</param>
internal sealed record ClusterHealth(int Nodes, bool Leads, int Shards);

/// <summary>Anybody may ask, so it names what is wrong and leaves the details to the log.</summary>
/// <param name="Status">ok, degraded or failing.</param>
/// <param name="Cluster">Null for a server on its own.</param>
internal sealed record Health(string Status, DateTimeOffset Time, IReadOnlyList<string> Problems, ClusterHealth? Cluster)
{
    public static Results<Ok<Health>, JsonHttpResult<Health>> Of(
        DispatchLoop dispatch, WeatherFeed weather, IDevices devices, UnstoredStops stops, IClock clock, INodes nodes,
        ServerOptions options)
    {
        string?[] problems =
        [
            dispatch.IsWorking ? null : "dispatcher",
            devices.IsConnected ? null : "devices",
            dispatch.Unreleased.Count == 0 ? null : "unconfirmed-release",
            stops.All.Count == 0 ? null : "unstored-stop",
            weather.StaleWarning is null ? null : "stale-weather-forecast",
            dispatch.HasUnownedShards ? "unowned-shards" : null,
            dispatch.SeesStrangers ? "split-cluster" : null,
        ];
        var status = !dispatch.IsWorking ? "failing" : problems.Any(problem => problem is not null) ? "degraded" : "ok";
        var cluster = options.IsClustered ? new ClusterHealth(nodes.Up.Count, nodes.Leads, dispatch.OwnedShards.Count) : null;
        var health = new Health(status, clock.GetCurrentInstant().View(), [.. problems.OfType<string>()], cluster);
        return dispatch.IsWorking ? TypedResults.Ok(health) : TypedResults.Json(health, statusCode: 503);
    }
}
