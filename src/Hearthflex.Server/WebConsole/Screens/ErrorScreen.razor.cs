using System.Data.Common;
using Hearthflex.Server.Http;
using Hearthflex.Storage;

namespace Hearthflex.Server.WebConsole.Screens;

public partial class ErrorScreen
{
    internal static Task Write(HttpContext context, int status, Problem detail)
    {
        var (title, text) = status switch
        {
            202 => ("Done, but not stored yet", detail),
            403 => ("Your key does not allow this", detail),
            404 or 405 when !context.IsConsole() => ("Not found", "There is no such page. Check the address, or use the menu."),
            404 => ("Not found", detail),
            < 500 => ("That could not be done", detail),
            _ => ("Something went wrong", detail),
        };
        var visit = new Visit(context, ZoneIfAny(context));
        return visit.Page(title, Of(title, visit.Wording.Say(text), status == 403), status: status).ExecuteAsync(context);
    }

    // The failure may be the store's.
    private static DateTimeZone ZoneIfAny(HttpContext context)
    {
        try
        {
            return context.RequestServices.GetRequiredService<Store>().Settings.ZoneOrUtc;
        }
        catch (Exception fault) when (fault is InputException or DbException)
        {
            return DateTimeZone.Utc;
        }
    }
}
