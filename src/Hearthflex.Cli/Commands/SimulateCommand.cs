using System.CommandLine;

namespace Hearthflex.Cli.Commands;

internal static class SimulateCommand
{
    public static Command Create() => new("simulate", "Make simulated homes, and try events on them.")
    {
        SimulatePortfolioCommand.Create(), SimulateEventCommand.Create(), SimulateBuildingsCommand.Create(),
    };
}
