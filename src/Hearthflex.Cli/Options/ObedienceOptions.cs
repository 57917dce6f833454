using System.CommandLine;
using Hearthflex.Cli.Shell;
using Hearthflex.Forecasting;

namespace Hearthflex.Cli.Options;

/// <summary>The options that say how homes follow commands.</summary>
internal sealed class ObedienceOptions
{
    public Option<double?> SuccessRate { get; } = new("--success-rate")
    {
        Description = "The share of commands obeyed [default: as learnt, else 0.88]",
        HelpName = "SHARE",
    };

    public Option<string> Delay { get; } =
        new("--delay") { Description = "How late homes follow, on average [default: as learnt, else 5m]", HelpName = "DURATION" };

    public Option[] All => [SuccessRate, Delay];

    public Obedience Read(Invocation run, Obedience usual) =>
        new(run.Get(SuccessRate) ?? usual.SuccessRate, run.Get(Delay) is { } text ? Parsers.DurationOrZero(text) : usual.Delay);
}
