using Hearthflex.Server.Http;
using Hearthflex.Server.WebConsole.Screens;

namespace Hearthflex.Server.WebConsole;

internal sealed class Pages : IPages
{
    public Task WriteError(HttpContext context, int status, Problem detail) => ErrorScreen.Write(context, status, detail);

    public void Challenge(HttpContext context) => SignInScreen.Challenge(context);
}
