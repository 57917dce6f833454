using System.CommandLine;
using Hearthflex.Buildings;
using Hearthflex.Cli.Shell;
using Hearthflex.Formats;
using Hearthflex.Optimization;
using Hearthflex.Workflows.Offering;
using NodaTime.Text;

namespace Hearthflex.Cli.Options;

/// <summary>The options that say which buildings are scheduled, on which day, and at what prices.</summary>
internal sealed class DayOptions
{
    private readonly Option<string>
        _buildings = new("--buildings")
        {
            Description = "A JSON file of buildings [default: made from the thermal models]",
            HelpName = "FILE",
        },
        _date = new("--date") { Description = "The local day, such as 2025-01-24", HelpName = "DAY", Required = true };

    private readonly Option<TariffKind?> _tariff = new("--tariff")
    {
        Description = "What households pay [default: day-night]",
        HelpName = "flat|day-night|dynamic",
        CustomParser = Parsers.Choice<TariffKind>,
    };

    private readonly Option<double?>
        _buy = new("--buy")
        {
            Description = "The flat or day price, or the dynamic mark-up [default: 250, 290, 150]",
            HelpName = "EUR/MWH",
        },
        _night = new("--night") { Description = "The price at night and weekends [default: 190]", HelpName = "EUR/MWH" },
        _sell = new("--sell") { Description = "The selling price [default: 50, or day-ahead if dynamic]", HelpName = "EUR/MWH" },
        _temperature = ModelOptions.Temperature();

    private readonly Option<SolverKind?> _solver = new("--solver")
    {
        Description = "Ours, or the plain statement for OR-Tools [default: fast]",
        HelpName = "fast|reference",
        CustomParser = Parsers.Choice<SolverKind>,
    };

    public Option[] All => [_buildings, _date, _tariff, _buy, _night, _sell, _temperature, _solver];

    public SolverKind Solver(Invocation run) => run.Get(_solver) ?? SolverKind.Fast;

    public Schedules Schedule(Invocation run, SolverKind solver)
    {
        var store = run.Get(_buildings) is null || run.Group is not null ? run.OpenStore() : run.OpenStoreIfAny();
        var buildings = run.Get(_buildings) is { } file ? BuildingsFile.Read(file) : FittedBuildings.Of(store!, run.Group);
        if (run.Group is not null)
        {
            var members = store!.Homes.All(run.Group).Select(home => home.Id).ToHashSet();
            buildings = buildings.Where(building => members.Contains(building.Id)).ToList() is { Count: > 0 } some
                ? some
                : throw new InputException(
                    $"No building is a home of the group '{run.Group}'. Name the buildings by their homes' ids.");
        }

        var day = LocalDatePattern.Iso.Parse(run.Get(_date)!) is { Success: true, Value.Year: >= 1900 and <= 2200 } parsed
            ? parsed.Value
            : throw new InputException($"--date '{run.Get(_date)}' is not a day. Give one such as 2025-01-24.");
        var tariff = new Tariff(run.Get(_tariff) ?? TariffKind.DayNight, run.Get(_buy), run.Get(_night), run.Get(_sell));
        var request = new DayRequest(day, run.Zone.Id, tariff, run.Get(_temperature));
        return run.WithProgress(
            "Scheduling", progress => Schedules.Run(store, buildings, request, solver, progress, run.Cancellation));
    }
}
