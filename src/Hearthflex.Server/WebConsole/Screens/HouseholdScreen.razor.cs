using Hearthflex.Homes;
using Hearthflex.Server.Access;
using Hearthflex.Server.Dispatch;
using Hearthflex.Server.Views;
using Hearthflex.Storage;

namespace Hearthflex.Server.WebConsole.Screens;

public partial class HouseholdScreen
{
    private const int MostQuietPeriods = 24;

    internal static void Map(RouteGroupBuilder pages)
    {
        var my = pages.MapGroup("/my").Needs(Role.Household);
        my.MapGet("", Show);
        my.MapPost("/not-today", (Visit visit, HomeChanges changes, HttpContext context) =>
        {
            var isOff = visit.Fields.Text("undo") is null;
            changes.SetNotToday(OwnHome(context, isOff ? "POST" : "DELETE", "not-today"), isOff);
            return Results.Redirect("/my");
        });
        my.MapPost("/opt-out", (Visit visit, HomeChanges changes, HttpContext context) =>
        {
            var isOut = visit.Fields.Text("undo") is null;
            changes.SetOptOut(OwnHome(context, isOut ? "POST" : "DELETE", "opt-out"), isOut);
            return Results.Redirect("/my");
        });
        my.MapPost("/flexibility", SaveFlexibility);
        my.MapPost("/quiet-hours", SaveQuietHours);
    }

    private static IResult Show(Visit visit, Store store, HomeChanges changes)
    {
        if (visit.Key.Home is not { } id)
        {
            return visit.Page("My home", NoHome());
        }

        var home = changes.Find(id);
        var pauses = HomePauses.Of(store, home, visit.Now, visit.Zone);
        return visit.Page("My home", Of(visit, home, pauses), refreshSeconds: pauses.IsEnding ? 1 : 10);
    }

    private static IResult SaveFlexibility(Visit visit, HomeChanges changes, HttpContext context)
    {
        var id = OwnHome(context, "PUT", "preferences");
        var level = visit.Fields.Text("level");
        if (level is not ("low" or "medium" or "high" or "own"))
        {
            throw new InputException("No level was chosen. Go back, and choose one.");
        }

        changes.Apply(id, home => level == "own" ? home : home with { Flexibility = Flexibility.Parse(level) });
        return Results.Redirect("/my?saved=flexibility#flexibility");
    }

    private static IResult SaveQuietHours(Visit visit, HomeChanges changes, HttpContext context)
    {
        var id = OwnHome(context, "PUT", "preferences");
        var period = new QuietPeriod(visit.Fields.Text("from") ?? "", visit.Fields.Text("until") ?? "");
        var hours = period.Parse();
        var removes = visit.Fields.Text("remove") is not null;
        if (!removes && hours.From == hours.Until)
        {
            throw new InputException("The two times are the same. Go back, and give different ones, such as 22:00 and 06:00.");
        }

        changes.Apply(id, home =>
        {
            var others = home.QuietHours.Where(other => QuietPeriod.Of(other) != QuietPeriod.Of(hours)).ToList();
            if (!removes && others.Count >= MostQuietPeriods)
            {
                throw new InputException($"You have {MostQuietPeriods} quiet periods already. Remove one first.");
            }

            return home with { QuietHours = removes ? others : [.. others, hours] };
        });
        return Results.Redirect("/my?saved=quiet-hours#quiet-hours");
    }

    /// <summary>
    /// The caller's home. The audit log gets the API's name for the change, which an erasure knows how to rewrite.
    /// </summary>
    private static string OwnHome(HttpContext context, string method, string what)
    {
        var id = context.Caller()?.Home
            ?? throw new InputException("This key belongs to no home. Sign in with a household's link.");
        context.AuditAs($"{method} /homes/{PathSegment.Of(id)}/{what}");
        return id;
    }
}
