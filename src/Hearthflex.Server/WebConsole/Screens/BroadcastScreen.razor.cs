using Hearthflex.Server.Access;
using Hearthflex.Server.Demo;
using Hearthflex.Server.Devices;
using Hearthflex.Storage;

namespace Hearthflex.Server.WebConsole.Screens;

/// <summary>How live steering tracks what is wanted.</summary>
public partial class BroadcastScreen
{
    internal static void Map(RouteGroupBuilder pages) => pages.MapGet("/broadcast", Show).Needs(Role.Viewer);

    private static IResult Show(Visit visit, Store store, HttpContext context)
    {
        var isRunning = context.RequestServices.GetService<LiveSteering>() is not null;
        var isSimulated = context.RequestServices.GetService<DemoSubstation>() is not null;
        return visit.Page(
            "Broadcast", Body(visit, SteeringLog.Read(store), isRunning, isSimulated), refreshSeconds: isRunning ? 5 : 0);
    }
}
