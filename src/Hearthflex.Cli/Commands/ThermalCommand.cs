using System.CommandLine;

namespace Hearthflex.Cli.Commands;

internal static class ThermalCommand
{
    public static Command Create() => new("thermal", "Model homes from their thermostats, and shed by moving the setpoint.")
    {
        ThermalFitCommand.Create(),
        ThermalValidateCommand.Create(),
        ThermalShedCommand.Create(),
        ThermalStudyCommand.Create(),
    };
}
