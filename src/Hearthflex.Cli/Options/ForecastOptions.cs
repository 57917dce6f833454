using System.CommandLine;
using Hearthflex.Cli.Shell;
using Hearthflex.Forecasting;
using Hearthflex.Homes;
using Hearthflex.Workflows.Modelling;

namespace Hearthflex.Cli.Options;

/// <summary>The options that say when an event is, for which homes, and what is assumed of them.</summary>
internal sealed class ForecastOptions
{
    private readonly Option<string>
        _start = new("--start") { Description = "When the event starts", HelpName = "TIME", Required = true },
        _duration = new("--duration") { Description = "How long it lasts, such as 1h", HelpName = "DURATION", Required = true },
        _homes = ModelOptions.Homes(),
        _flexibility = ModelOptions.Flexibility();

    private readonly Option<double?> _temperature = ModelOptions.Temperature();
    private readonly Option<ForecastModel?> _model = ModelOptions.Model();
    private readonly ObedienceOptions _obedience = new();

    public Option[] All => [_start, _duration, _homes, _temperature, _flexibility, .. _obedience.All, _model];

    /// <summary>Open the store first, for its zone.</summary>
    public (ForecastRequest Request, double? TemperatureC, IReadOnlyCollection<string>? Homes) Read(Invocation run)
    {
        var from = Parsers.Time(run.Get(_start)!, run.Zone);
        var request = new ForecastRequest(new Interval(from, from + Parsers.Duration(run.Get(_duration)!)))
        {
            Model = run.Get(_model) ?? ForecastModel.Auto,
            Flexibility = run.Get(_flexibility) is { } level ? Flexibility.Parse(level) : null,
            Obedience = _obedience.Read(run, StoredCalibration.Obedience(run.OpenStore())),
        };
        return (request, run.Get(_temperature), run.Get(_homes) is { } file ? Forecasts.ReadHomes(file) : null);
    }
}
