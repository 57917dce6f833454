using System.CommandLine;
using Hearthflex.Cli.Shell;
using Hearthflex.Formats.Tables;

namespace Hearthflex.Cli.Options;

/// <summary>The options of every command that reads meter files.</summary>
internal sealed class MeterOptions
{
    private readonly Option<MeterUnit?> _unit = new("--unit")
    {
        Description = "The unit of meter values, where no column names it",
        HelpName = "kwh|wh|mwh|kw|w",
        CustomParser = Parsers.Choice<MeterUnit>,
    };

    private readonly Option<StampAt?> _stamp = new("--stamp")
    {
        Description = "Which end of its interval a meter stamp names [default: found in the file, else start]",
        HelpName = "start|end",
        CustomParser = Parsers.Choice<StampAt>,
    };

    private readonly Option<bool> _cumulative = new("--cumulative")
    {
        Description = "Meter values are a register that counts up",
    };

    private readonly Option<bool> _perInterval =
        new("--per-interval") { Description = "Meter values are not a register, though they look like one" };

    private readonly Option<string[]>
        _columns = new("--column")
        {
            Description = "A meter column, or kind of row, to add; repeat it for more",
            HelpName = "NAME",
        },
        _exports = new("--export-column") { Description = "A meter column, or kind of row, to subtract", HelpName = "NAME" };

    private readonly Option<string> _interval = new("--interval")
    {
        Description = "The length of a meter reading, such as 15m [default: found for each home]",
        HelpName = "DURATION",
    };

    private readonly Option<string> _home = new("--home")
    {
        Description = "The home of a file that names none [default for a meter: the file's name]",
        HelpName = "ID",
    };

    private readonly Option<DateOrder?> _dates = new("--dates")
    {
        Description = "Whether the day or the month comes first, where no date of a file tells",
        HelpName = "dmy|mdy",
        CustomParser = Parsers.Choice<DateOrder>,
    };

    private readonly Option<DecimalMark?> _decimal = new("--decimal")
    {
        Description = "The decimal mark, where no number of a file tells",
        HelpName = "point|comma",
        CustomParser = Parsers.Choice<DecimalMark>,
    };

    private enum StampAt
    {
        Start,
        End,
    }

    public Option[] All => [_unit, _stamp, _cumulative, _perInterval, _columns, _exports, _interval, _home, _dates, _decimal];

    public ImportOptions Read(Invocation run) => new()
    {
        Zone = run.GivenZone,
        Unit = run.Get(_unit),
        StampsAtEnd = run.Get(_stamp) is { } stamp ? stamp == StampAt.End : null,
        Cumulative = (run.Get(_cumulative), run.Get(_perInterval)) switch
        {
            (true, true) => throw new InputException("--cumulative and --per-interval contradict each other. Give one."),
            (false, false) => null,
            var (cumulative, _) => cumulative,
        },
        Columns = run.Get(_columns) ?? [],
        ExportColumns = run.Get(_exports) ?? [],
        Interval = run.Get(_interval) is { } interval ? Parsers.Duration(interval) : null,
        Home = run.Get(_home),
        Dates = run.Get(_dates),
        Decimal = run.Get(_decimal),
        Group = run.Group,
    };
}
