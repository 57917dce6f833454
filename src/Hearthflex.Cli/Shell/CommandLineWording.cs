using System.Text.Json;

namespace Hearthflex.Cli.Shell;

/// <summary>Words problems with flags and commands.</summary>
internal sealed class CommandLineWording : Wording
{
    public static CommandLineWording Instance { get; } = new();

    protected override string Name(Input input, string? value)
    {
        var flag = input switch
        {
            Input.HomeId => "--home ID",
            Input.ColumnName => "--column NAME",
            _ => $"--{JsonNamingPolicy.KebabCaseLower.ConvertName(input.ToString())}",
        };
        return value is null ? flag : $"{flag} {value}";
    }

    protected override string Name(Remedy remedy, string? method)
    {
        var command = remedy switch
        {
            Remedy.Import => "import",
            Remedy.ImportMeter => "import meter FILE",
            Remedy.ImportWeather => "import weather FILE",
            Remedy.ImportThermostat => "import thermostat FILE",
            Remedy.ImportHomes => "import homes FILE",
            Remedy.Identify => "identify",
            Remedy.FitThermal => "thermal fit",
            Remedy.VerifyAll => "verify --all",
            Remedy.Learn => "learn",
            Remedy.Backtest => "backtest",
            Remedy.ListEvents => "events list",
            Remedy.ListHomes => "export homes",
            Remedy.SimulateBuildings => "simulate buildings",
            Remedy.ListKeys => "keys list",
            Remedy.CreateKey => "keys create",
            Remedy.CreateAdminKey => "keys create NAME --role admin",
            Remedy.CopyStore => "store copy",
            Remedy.CheckStore => "store check",
            _ => throw new ArgumentOutOfRangeException(nameof(remedy)),
        };
        return method is null ? $"'hearthflex {command}'" : $"'hearthflex {command} --method {method}'";
    }
}
