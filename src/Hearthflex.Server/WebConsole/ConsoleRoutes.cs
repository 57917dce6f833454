using Hearthflex.Server.Access;
using Hearthflex.Server.Http;
using Hearthflex.Server.WebConsole.Screens;
using Microsoft.AspNetCore.Antiforgery;
using Microsoft.AspNetCore.Http.Features;

namespace Hearthflex.Server.WebConsole;

/// <summary>
/// The pages for people. They alone take the sign-in cookie, so no other site can reach the API through a browser.
/// </summary>
internal static class ConsoleRoutes
{
    // Plotly styles its drawings inline.
    private const string Policy = "default-src 'none'; script-src 'self'; style-src 'self' 'unsafe-inline'; "
        + "img-src 'self' data: blob:; connect-src 'self'; form-action 'self'; base-uri 'none'; frame-ancestors 'none'";

    public static void Map(WebApplication app)
    {
        Bundles.Map(app);
        var pages = app.MapGroup("").ExcludeFromDescription().WithMetadata(new PageRoute()).DisableAntiforgery()
            .AddEndpointFilter(CheckForm);
        SignInScreen.Map(pages);
        PlanScreen.Map(pages);
        EventsScreen.Map(pages);
        EventScreen.Map(pages);
        HouseholdScreen.Map(pages);
        PortfolioScreen.Map(pages);
        HomesScreen.Map(pages);
        HomeScreen.Map(pages);
        ImportScreen.Map(pages);
        UploadScreen.Map(pages);
        ImportJobScreen.Map(pages);
        OffersScreen.Map(pages);
        BroadcastScreen.Map(pages);
        AccuracyScreen.Map(pages);
    }

    public static void Protect(HttpResponse response)
    {
        response.Headers.ContentSecurityPolicy = Policy;
        response.Headers.XContentTypeOptions = "nosniff";
        response.Headers["Referrer-Policy"] = "same-origin";
        response.Headers.CacheControl = "no-cache, no-store";
    }

    /// <summary>The framework checks the token only where a handler binds a form. This checks it on every post.</summary>
    private static async ValueTask<object?> CheckForm(EndpointFilterInvocationContext invocation, EndpointFilterDelegate next)
    {
        var context = invocation.HttpContext;
        if (HttpMethods.IsPost(context.Request.Method))
        {
            if (context.Request.HasFormContentType)
            {
                // Read here, so that a form that is too large is not reported as a forgery.
                var unlimited = new FormOptions { MultipartBodyLengthLimit = long.MaxValue };
                await context.Request.ReadFormAsync(unlimited, context.RequestAborted);
            }

            if (!await context.RequestServices.GetRequiredService<IAntiforgery>().IsRequestValidAsync(context))
            {
                context.AuditAs("a form without its token");
                throw new BadHttpRequestException(
                    "This form is out of date or came from another site, so nothing was done. "
                    + "Go back, load the page anew and try again.");
            }
        }

        return await next(invocation);
    }
}
