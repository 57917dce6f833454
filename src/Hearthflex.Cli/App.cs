using System.CommandLine;
using System.CommandLine.Help;
using System.CommandLine.Parsing;
using Hearthflex.Cli.Commands;
using Hearthflex.Cli.Shell;
using Hearthflex.Storage.Engines;

namespace Hearthflex.Cli;

/// <summary>The hearthflex tool: its commands and exit codes.</summary>
internal static class App
{
    private static Command[] Commands() =>
    [
        DemoCommand.Create(),
        AssessCommand.Create(),
        ImportCommand.Create(),
        ExportCommand.Create(),
        IdentifyCommand.Create(),
        ForecastCommand.Create(),
        PlanCommand.Create(),
        EventsCommand.Create(),
        VerifyCommand.Create(),
        LearnCommand.Create(),
        BacktestCommand.Create(),
        ThermalCommand.Create(),
        ScheduleCommand.Create(),
        OffersCommand.Create(),
        SteerCommand.Create(),
        SimulateCommand.Create(),
        ServeCommand.Create(),
        KeysCommand.Create(),
        HomesCommand.Create(),
        StoreCommand.Create(),
    ];

    public static int Run(string[] args, TextWriter output, TextWriter error, CancellationToken cancellation = default)
    {
        try
        {
            var parsed = Root()
                .Parse(args.Length == 0 ? ["--help"] : args, new ParserConfiguration { ResponseFileTokenReplacer = null });
            if (parsed.Errors.Count > 0)
            {
                throw new InputException(
                    $"{string.Join(' ', parsed.Errors.Select(fault => fault.Message))} See "
                    + $"'{PathOf(parsed.CommandResult)} --help'.");
            }

            var command = parsed.CommandResult.Command;
            if (command is Verb verb && parsed.Action is null)
            {
                using var invocation = new Invocation(parsed, output, error, cancellation);
                verb.Run(invocation);
                return 0;
            }

            var code = parsed.Invoke(new InvocationConfiguration { Output = output, Error = error });
            if (parsed.Action is HelpAction)
            {
                output.WriteLine($"Example:{Environment.NewLine}  hearthflex {ExampleOf(command)}");
            }

            return code;
        }
        catch (Exception fault)
        {
            var (code, message) = Explain(fault);
            error.WriteLine($"error: {Terminal.Printable(PostgresUrl.WithoutPasswords(message))}");
            return code;
        }
    }

    private static (int Code, string Message) Explain(Exception fault) => fault switch
    {
        AggregateException { InnerException: { } inner } => Explain(inner),
        InputException => (2, CommandLineWording.Instance.Say(Problem.Of(fault))),
        CannotMeetException => (3, CommandLineWording.Instance.Say(Problem.Of(fault))),
        OperationCanceledException => (1, "Interrupted. Nothing unfinished was kept."),
        IOException or UnauthorizedAccessException => (1, fault.Message),
        _ => (1, $"This is a fault in Hearthflex; please report it. {fault}"),
    };

    public static Command Root()
    {
        // A RootCommand would take its name from the assembly.
        var root = new Command(
            "hearthflex", "Finds, forecasts and sells the flexibility of electrically heated and cooled homes.")
        {
            new HelpOption(), new VersionOption(), SharedOptions.Store, SharedOptions.Json, SharedOptions.Zone,
            SharedOptions.Group,
        };
        Array.ForEach(Commands(), root.Add);
        return root;
    }

    /// <summary>A group shows the example of its first command.</summary>
    private static string ExampleOf(Command command) => command is Verb verb ? verb.Example : ExampleOf(command.Subcommands[0]);

    private static string PathOf(CommandResult result) =>
        result.Parent is CommandResult parent ? $"{PathOf(parent)} {result.Command.Name}" : result.Command.Name;
}
