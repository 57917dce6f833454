using Hearthflex.Homes;
using Hearthflex.Planning;
using Hearthflex.Series;
using Hearthflex.Simulation;
using Hearthflex.Simulation.Stock;

namespace Hearthflex.Validation;

internal static class SimulatedStudy
{
    private const int Homes = 96, QuietDays = 42, Events = 14;
    private static readonly int[] StepMinutes = [5, 15, 60], EventMinutes = [60, 30, 60, 90];

    public static void Run(bool summer)
    {
        HomeKind[] kinds = summer
            ? [HomeKind.AirConditioner, HomeKind.NoElectricHeating]
            : [HomeKind.OnOffHeatPump, HomeKind.ModulatingHeatPump, HomeKind.Resistive, HomeKind.NoElectricHeating];
        Console.WriteLine($"Simulated by Hearthflex. {Homes} homes of each kind, fitted on {QuietDays} quiet days; "
            + $"{Events} events of all homes forecast at flexibility 100.\n");
        Markdown.Table($"Kind | Meter, minutes | {FleetScore.Header}", [.. kinds.SelectMany(kind => Rows(kind, summer))]);
    }

    private static List<string> Rows(HomeKind kind, bool summer)
    {
        var start = Instant.FromUtc(2025, summer ? 6 : 1, 16, 0, 0);
        var quiet = new Interval(start, start + Duration.FromDays(QuietDays));
        var fleet = new Fleet(Seed: 1 + (int)kind, Homes) { Mix = FleetMix.Only(kind) };
        var maker = new WeatherMaker(Seed: 1 + (int)kind) { MeanTemperatureC = summer ? 26 : 2 };
        var simulator = new Simulator(fleet, maker, new Interval(start, quiet.End + Duration.FromDays(Events + 1)));
        var histories = simulator.Run(new Recording { Step = Duration.FromMinutes(5), Window = quiet }).ToList();
        var flexible = kind != HomeKind.NoElectricHeating;
        var truth =
            histories.ToDictionary(home => home.Home.Id, home => new TrueHome($"{kind}", flexible ? home.RunningKw : null));
        var events = flexible ? Play(simulator, quiet.End, summer) : [];

        var (temperatureC, solarWM2, _) = simulator.Weather;
        var rows = new List<string>();
        foreach (var minutes in StepMinutes)
        {
            using var trial = new Trial("UTC");
            histories.ForEach(home => trial.AddMeter(home.Home.Id, home.Meter.Kw.Resample(Duration.FromMinutes(minutes))));
            trial.Store.Weather.Save(Enumerable.Range(0, temperatureC.Count)
                .Select(i => (Stations.Default, new WeatherSample(temperatureC.TimeAt(i), temperatureC[i], solarWM2![i]))));
            rows.AddRange(Trial.Methods.Select(method => $"{kind} | {minutes} | {FleetScore.Row(trial, method, truth, events)}"));
        }

        return rows;
    }

    /// <summary>One event a day, at changing hours: any in winter, the afternoon's in summer.</summary>
    private static List<TrueEvent> Play(Simulator simulator, Instant first, bool summer)
    {
        List<string> ids = [.. simulator.Fleet.Homes.Select(home => home.Id)];
        var events = Enumerable.Range(0, Events).Select(day =>
        {
            var from = first + Duration.FromHours(24 * day + (summer ? 12 + day % 7 : 7 * day % 22));
            var until = from + Duration.FromMinutes(EventMinutes[day % EventMinutes.Length]);
            return new FlexEvent(
                $"e{day}", new Interval(from, until), [.. ids.Select(
                    id => new Command(id, CommandAction.Block, from, until))], null, EventStatus.Planned);
        });
        return [.. simulator.PlaySeparately([.. events])
            .Select(outcome => new TrueEvent(outcome.Event.Window, ids, outcome.ReductionKw, outcome.ReboundPeakKw()))];
    }
}
