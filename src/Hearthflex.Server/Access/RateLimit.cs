using System.Threading.RateLimiting;
using Hearthflex.Server.Http;
using Microsoft.AspNetCore.RateLimiting;

namespace Hearthflex.Server.Access;

internal static class RateLimit
{
    public static void Configure(RateLimiterOptions limiter, int requestsPerMinute)
    {
        limiter.RejectionStatusCode = StatusCodes.Status429TooManyRequests;
        limiter.OnRejected = async (rejected, _) =>
        {
            rejected.HttpContext.Response.Headers.RetryAfter = "60";
            await Problems.Write(
                rejected.HttpContext, 429, $"More than {requestsPerMinute} requests came in a minute. Wait, and try again.");
        };

        // Those without a key share their address's allowance, so they cannot use up anybody else's.
        limiter.GlobalLimiter = PartitionedRateLimiter.Create<HttpContext, string>(
            context => RateLimitPartition.GetFixedWindowLimiter(
            context.Caller()?.Id ?? $"{context.Connection.RemoteIpAddress}",
            _ => new FixedWindowRateLimiterOptions { PermitLimit = requestsPerMinute, Window = TimeSpan.FromMinutes(1) }));
    }
}
