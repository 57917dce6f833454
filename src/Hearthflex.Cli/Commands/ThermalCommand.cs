using System.CommandLine;
using Hearthflex.Identification;
using Hearthflex.Workflows.Thermal;
using Spectre.Console;

namespace Hearthflex.Cli.Commands;

/// <summary>The group of commands for homes with thermostats, and what they share.</summary>
internal static class ThermalCommand
{
    public static Command Create() => new("thermal", "Model homes from their thermostats, and shed by moving the setpoint.")
    {
        ThermalFitCommand.Create(),
        ThermalValidateCommand.Create(),
        ThermalShedCommand.Create(),
        ThermalStudyCommand.Create(),
    };

    public static Option<IdentificationMethod?> MethodOption(string name = "--method") => new(name)
    {
        Description = "Ours, or that of Kara et al. as published [default: auto]",
        HelpName = "auto|paper",
        CustomParser = Parsers.Choice<IdentificationMethod>,
    };

    public static Option<IdentificationMethod?> ModelOption()
    {
        var model = MethodOption("--model");
        model.Aliases.Add("--method");
        return model;
    }

    public static Option<int> SeedOption() =>
        new("--seed") { Description = "Of the thermostats' random phases [default: 0]", HelpName = "N" };

    public static (Option<string> From, Option<string> To) WindowOptions() => (
        new("--from") { Description = "Use the logs from this time on", HelpName = "TIME" },
        new("--to") { Description = "Use the logs before this time", HelpName = "TIME" });

    public static Instant? Time(Invocation run, Option<string> option) =>
        run.Get(option) is { } text ? Parsers.Time(text, run.Zone) : null;

    /// <summary>A table whose columns after the first <paramref name="texts"/> hold numbers.</summary>
    public static Table Numbers(int texts, params string[] columns) => new Table().Border(TableBorder.Simple)
        .AddColumns([.. columns.Select((name, i) => i < texts ? new TableColumn(name) : new TableColumn(name).RightAligned())]);

    public static string[] Cells(Spread spread) =>
        [.. new[] { spread.Low, spread.Q1, spread.Median, spread.Q3, spread.High }.Select(value => $"{Math.Round(value, 2) + 0.0:F2}")];
}
