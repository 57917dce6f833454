using Hearthflex.Storage;
using Microsoft.AspNetCore.Http.Features;

namespace Hearthflex.Server.Http;

/// <summary>
/// Lets an id in a path hold any character. Kestrel decodes all but %2F, so it reads the ids a/b and a%2Fb alike, and it drops
/// the ids . and .. even when they are encoded.
/// </summary>
internal static class PathIds
{
    /// <summary>Before routing: takes the path as it was sent.</summary>
    public static Task Keep(HttpContext context, RequestDelegate next)
    {
        var sent = context.Features.GetRequiredFeature<IHttpRequestFeature>().RawTarget.Split('?')[0];

        // A proxy may send the whole URL.
        var segments = sent.Split('/').Skip(sent.StartsWith('/') ? 1 : 3);
        context.Request.Path =
            new PathString($"/{string.Join('/', segments.Select(segment => PathSegment.Of(Uri.UnescapeDataString(segment))))}");
        return next(context);
    }

    /// <summary>After routing, and before a key is compared with the route's home.</summary>
    public static Task Decode(HttpContext context, RequestDelegate next)
    {
        var values = context.Request.RouteValues;
        foreach (var (name, value) in values.ToList())
        {
            values[name] = value is string text ? Uri.UnescapeDataString(text) : value;
        }

        return next(context);
    }
}
