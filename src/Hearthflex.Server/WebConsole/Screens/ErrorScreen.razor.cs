using System.Data.Common;
using Hearthflex.Storage;

namespace Hearthflex.Server.WebConsole.Screens;

public partial class ErrorScreen
{
    internal static Task Write(HttpContext context, int status, string detail)
    {
        var (title, text) = status switch
        {
            403 => ("Your key does not allow this", detail),
            404 or 405 when !context.IsConsole() => ("Not found", "There is no such page. Check the address, or use the menu."),
            404 => ("Not found", detail),
            < 500 => ("That could not be done", detail),
            _ => ("Something went wrong", detail),
        };
        return new Visit(context, ZoneIfAny(context)).Page(title, Of(title, text), status: status).ExecuteAsync(context);
    }

    // The failure may be the store's.
    private static DateTimeZone ZoneIfAny(HttpContext context)
    {
        try
        {
            return context.RequestServices.GetRequiredService<Store>().Settings.Zone ?? DateTimeZone.Utc;
        }
        catch (Exception fault) when (fault is InputException or DbException)
        {
            return DateTimeZone.Utc;
        }
    }
}
