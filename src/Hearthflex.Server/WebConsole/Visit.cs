using Hearthflex.Reports;
using Hearthflex.Server.Access;
using Hearthflex.Server.Hosting;
using Hearthflex.Server.WebConsole.Parts;
using Hearthflex.Storage;
using Microsoft.AspNetCore.Antiforgery;
using Microsoft.AspNetCore.Components;

namespace Hearthflex.Server.WebConsole;

/// <summary>One request for a page: who asks, when, and with what fields.</summary>
internal sealed class Visit(HttpContext context, DateTimeZone zone)
{
    /// <summary>Null on the pages that need no key.</summary>
    public ApiKey? Caller => context.Caller();

    public ApiKey Key => Caller ?? throw new InvalidOperationException("This page does not ask for a key.");

    public DateTimeZone Zone => zone;

    public Wording Wording => new ConsoleWording(zone);

    public Instant Now { get; } = context.RequestServices.GetRequiredService<IClock>().GetCurrentInstant();

    public bool CanOperate => Caller?.Role >= Role.Operator;

    public string Path => context.Request.Path.Value ?? "/";

    public ServerOptions Options => context.RequestServices.GetRequiredService<ServerOptions>();

    public Fields Fields =>
        new(name => context.Request.HasFormContentType ? context.Request.Form[name] : context.Request.Query[name], zone);

    /// <summary>The hidden field that every posted form needs.</summary>
    public RenderFragment Token =>
        Layout.Token(context.RequestServices.GetRequiredService<IAntiforgery>().GetAndStoreTokens(context));

    public static ValueTask<Visit> BindAsync(HttpContext context) =>
        new(new Visit(context, context.RequestServices.GetRequiredService<Store>().Settings.ZoneOrUtc));

    /// <param name="refreshSeconds">
    /// How soon the browser should ask again, and swap the parts marked data-live; 0 for never.
    /// </param>
    public IResult Page(string title, RenderFragment content, int refreshSeconds = 0, int status = 200)
    {
        var html = Html.Render(Layout.Of(this, title, content, refreshSeconds));
        ConsoleRoutes.Protect(context.Response);
        return Results.Text(html, "text/html; charset=utf-8", statusCode: status);
    }
}
