using System.CommandLine;
using Hearthflex.Cli.Shell;
using Hearthflex.Identification;

namespace Hearthflex.Cli.Options;

/// <summary>The options that the thermal commands share.</summary>
internal static class ThermalOptions
{
    public static Option<IdentificationMethod?> Method(string name = "--method") => new(name)
    {
        Description = "Ours, or that of Kara et al. as published [default: auto]",
        HelpName = "auto|paper",
        CustomParser = Parsers.Choice<IdentificationMethod>,
    };

    public static Option<IdentificationMethod?> Model()
    {
        var model = Method("--model");
        model.Aliases.Add("--method");
        return model;
    }

    public static Option<int> Seed() =>
        new("--seed") { Description = "Of the thermostats' random phases [default: 0]", HelpName = "N" };

    public static (Option<string> From, Option<string> To) Window() => (
        new("--from") { Description = "Use the logs from this time on", HelpName = "TIME" },
        new("--to") { Description = "Use the logs before this time", HelpName = "TIME" });

    public static Instant? Time(Invocation run, Option<string> option) =>
        run.Get(option) is { } text ? Parsers.Time(text, run.Zone) : null;
}
