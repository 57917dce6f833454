using Hearthflex.Cli.Shell;
using Hearthflex.Formats.Tables;
using Hearthflex.Identification;
using Spectre.Console;

namespace Hearthflex.Cli.Output;

/// <summary>Identified homes in the terminal and as JSON.</summary>
internal static class IdentifiedOutput
{
    public static object Json(HomeModel model) => new { model.Home, model.Status, model.Reason, model.RunningKw, model.Quality };

    public static void ShowReasons(IAnsiConsole console, IReadOnlyList<HomeModel> models)
    {
        foreach (var alike in models.CountBy(model => (model.Status, model.Reason)).OrderBy(
            pair => (pair.Key.Status, -pair.Value)))
        {
            console.WriteLine(
                $"{alike.Value,7:N0}  {TableWriter.Name(alike.Key.Status),-17}  {Terminal.Printable(alike.Key.Reason)}");
        }
    }
}
