using Hearthflex.Cli.Shell;

namespace Hearthflex.Tests;

internal static class Said
{
    public static string OnCommandLine(this Problem problem) => CommandLineWording.Instance.Say(problem);

    public static string OnCommandLine(this InputException error) => error.Problem.OnCommandLine();
}
