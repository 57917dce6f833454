using System.CommandLine;
using Hearthflex.Cli.Shell;
using Hearthflex.Forecasting;
using Hearthflex.Identification;

namespace Hearthflex.Cli.Options;

/// <summary>Single options that several commands have: which models run, on which homes, and under what assumptions.</summary>
internal static class ModelOptions
{
    public static Option<IdentificationMethod?> Method() => new("--method")
    {
        Description = "Ours, or that of Müller and Jansen as published [default: auto]",
        HelpName = "auto|paper",
        CustomParser = Parsers.Choice<IdentificationMethod>,
    };

    public static Option<ForecastModel?> Model() => new("--model")
    {
        Description = "Ours, that of Müller and Jansen as published, or past events alone [default: auto]",
        HelpName = "auto|paper|portfolio",
        CustomParser = Parsers.Choice<ForecastModel>,
    };

    public static Option<string> Flexibility() =>
        new("--flexibility") { Description = "low, medium, high or a number [default: each home's own]", HelpName = "LEVEL" };

    public static Option<string> Homes() => new("--homes") { Description = "Only these homes, one id a line", HelpName = "FILE" };

    public static Option<double?> Temperature() =>
        new("--temperature") { Description = "A steady °C in place of the stored weather", HelpName = "C" };
}
