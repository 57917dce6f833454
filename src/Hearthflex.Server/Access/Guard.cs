using Hearthflex.Server.Hosting;
using Hearthflex.Server.Http;
using Hearthflex.Storage;

namespace Hearthflex.Server.Access;

/// <summary>Who may use a route. A route that does not say is for admins alone.</summary>
/// <param name="Least">Null for anybody, even without a key.</param>
/// <param name="AdmitsOwnHousehold">Whether a household's token may use it for the route's <c>home</c>.</param>
internal sealed record Admission(Role? Least, bool AdmitsOwnHousehold = false);

internal static class Guard
{
    private const string AuditedAs = "audited-as";

    public static T Open<T>(this T route)
        where T : IEndpointConventionBuilder => route.WithMetadata(new Admission(null));

    public static T Needs<T>(this T route, Role least, bool orOwnHousehold = false)
        where T : IEndpointConventionBuilder => route.WithMetadata(new Admission(least, orOwnHousehold));

    public static ApiKey? Caller(this HttpContext context) => context.Features.Get<ApiKey>();

    public static Task Identify(HttpContext context, RequestDelegate next)
    {
        if (context.WantsPage())
        {
            context.Features.Set(context.RequestServices.GetRequiredService<Session>().Resume(context));
        }
        else if (context.Request.Headers.Authorization.ToString().Split(' ', 2) is [var scheme, var secret]
            && scheme.Equals("Bearer", StringComparison.OrdinalIgnoreCase))
        {
            context.Features.Set(context.RequestServices.GetRequiredService<Store>().Keys.Authenticate(secret.Trim()));
        }

        return next(context);
    }

    /// <summary>
    /// Lets in those who may come, and records every request of a known caller that changes something or is refused.
    /// </summary>
    public static async Task Admit(HttpContext context, RequestDelegate next)
    {
        var key = context.Caller();
        var endpoint = context.GetEndpoint();

        // Without a route of ours there is only a 404 or 405 to give, which any key may learn.
        var admission = endpoint?.Metadata.GetMetadata<Admission>()
            ?? new Admission(endpoint is RouteEndpoint ? Role.Admin : Role.Household);
        var isOwn = admission.AdmitsOwnHousehold && key?.Home is { } home && home == context.GetRouteValue("home") as string;
        if (admission.Least is not null && key is null && context.WantsPage())
        {
            context.Pages().Challenge(context);
            return;
        }

        if (admission.Least is not null && key is null)
        {
            context.Response.Headers.WWWAuthenticate = "Bearer";
            var remedy = context.HostWording().Say($"Make one with {Remedy.CreateKey}.");
            await Problems.Write(context, 401, $"This needs a key, as 'Authorization: Bearer KEY'. {remedy}");
            return;
        }

        var isRefused = key?.Role < admission.Least && !isOwn;
        var outcome = "broken off";
        try
        {
            await (isRefused
                ? Problems.Write(
                    context, 403, $"This needs the role {admission.Least.ToString()!.ToLowerInvariant()}. Use a key that has it.")
                : Problems.Catch(context, next));
            outcome = $"{context.Response.StatusCode}";
        }
        finally
        {
            // Signing in changes who it is.
            key = context.Caller();
            if (key is not null && (isRefused || !HttpMethods.IsGet(context.Request.Method)))
            {
                var what = context.Items[AuditedAs] as string ?? $"{context.Request.Method} {context.Request.Path.Value}";
                Audit(context.RequestServices, $"{key.Name} ({key.Id})", what, outcome);
            }
        }
    }

    /// <summary>Has the audit log say this in place of the request's method and path.</summary>
    public static void AuditAs(this HttpContext context, string what) => context.Items[AuditedAs] = what;

    /// <summary>A full disk must not stop a release, so a failure to record is only logged.</summary>
    public static void Audit(IServiceProvider services, string who, string what, string outcome)
    {
        var logger = services.GetRequiredService<ILogger<Admission>>();
        logger.Did(who, what, outcome);
        try
        {
            services.GetRequiredService<Store>().Audit.Add(
                services.GetRequiredService<IClock>().GetCurrentInstant(), who, what, outcome);
        }
        catch (Exception fault) when (fault is InputException or System.Data.Common.DbException)
        {
            logger.Failed("The audit log", fault.Message);
        }
    }
}
