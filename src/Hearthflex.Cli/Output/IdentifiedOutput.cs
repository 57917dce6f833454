using Hearthflex.Cli.Shell;
using Hearthflex.Formats.Tables;
using Hearthflex.Identification;
using Spectre.Console;

namespace Hearthflex.Cli.Output;

/// <summary>Identified homes in the terminal and as JSON.</summary>
internal static class IdentifiedOutput
{
    public static object Json(HomeModel model) => new
    {
        model.Home,
        model.Status,
        model.Reason,
        model.RunningKw,
        model.Quality,
        LockHours = model.Locks?.Text,
        model.MeterCovers,
        model.Load?.Heating?.Control,
    };

    public static void ShowReasons(IAnsiConsole console, IReadOnlyList<HomeModel> models)
    {
        foreach (var alike in models.CountBy(model => (model.Status, model.Reason)).OrderBy(
            pair => (pair.Key.Status, -pair.Value)))
        {
            console.WriteLine(
                $"{alike.Value,7:N0}  {TableWriter.Name(alike.Key.Status),-17}  {Terminal.Printable(alike.Key.Reason)}");
        }

        var locks = models.Select(model => model.Locks?.Text).OfType<string>().CountBy(text => text).ToList();
        if (locks.Count > 0)
        {
            console.WriteLine(
                $"\nStanding locks, which count as blocks, in {locks.Sum(alike => alike.Value):N0} of the homes. Most often:");
            foreach (var (text, count) in locks.OrderByDescending(alike => alike.Value).Take(5))
            {
                console.WriteLine($"{count,7:N0}  {text}");
            }
        }
    }
}
