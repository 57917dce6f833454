using Hearthflex.Server.Access;
using Hearthflex.Storage;
using Microsoft.AspNetCore.Http.HttpResults;

namespace Hearthflex.Server.WebConsole.Screens;

public partial class SignInScreen
{
    internal static void Map(RouteGroupBuilder pages)
    {
        pages.MapGet("/sign-in", (Visit visit, Store store) => Form(visit, store, isRefused: false)).Open();
        pages.MapPost("/sign-in", SignIn).Open();
        pages.MapPost("/sign-out", (HttpContext context) =>
        {
            Session.End(context);
            return Results.Redirect("/sign-in");
        }).Open();
    }

    /// <summary>Sends a visitor without a key here, and afterwards back to the page that was asked for.</summary>
    internal static void Challenge(HttpContext context)
    {
        var request = context.Request;
        var next = HttpMethods.IsGet(request.Method) ? $"{request.Path}{request.QueryString}" : "/";
        context.Response.Redirect(next == "/" ? "/sign-in" : $"/sign-in?next={Uri.EscapeDataString(next)}");
    }

    private static IResult Form(Visit visit, Store store, bool isRefused) =>
        visit.Page("Sign in", Of(visit, visit.Fields.Text("next"), store.Keys.Any(), isRefused), status: isRefused ? 401 : 200);

    private static IResult SignIn(Visit visit, Session session, Store store, HttpContext context)
    {
        if (session.Begin(context, visit.Fields.Text("key") ?? "") is not { } key)
        {
            return Form(visit, store, isRefused: true);
        }

        context.Features.Set(key);
        var next = visit.Fields.Text("next");
        var isLocal = RedirectHttpResult.IsLocalUrl(next) && next[0] == '/' && next.All(char.IsAscii);
        return Results.Redirect(key.Role == Role.Household ? "/my" : isLocal ? next! : "/");
    }
}
