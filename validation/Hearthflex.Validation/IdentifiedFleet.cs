using Hearthflex.Forecasting;
using Hearthflex.Homes;
using Hearthflex.Identification;
using Hearthflex.Planning;
using Hearthflex.Series;
using Hearthflex.Simulation;
using Hearthflex.Simulation.Stock;

namespace Hearthflex.Validation;

/// <summary>
/// A thousand simulated homes of the default mix, known to the planner only by eight weeks of their 15-minute meters.
/// </summary>
internal sealed class IdentifiedFleet
{
    public const int EventDays = 25;

    public static readonly Instant FirstEventDay = Instant.FromUtc(2025, 1, 27, 0, 0);

    private readonly HomeModel[] _models;

    public IdentifiedFleet(int seed)
    {
        var quiet = new Interval(FirstEventDay - Duration.FromDays(56), FirstEventDay);
        Simulator = new Simulator(
            new Fleet(seed, 1000), new WeatherMaker(seed), new Interval(
                quiet.Start, quiet.End + Duration.FromDays(EventDays + 1)));
        var climate = new Climate(Simulator.Weather, DateTimeZone.Utc);
        _models =
        [
            .. Simulator.Run(new Recording { Window = quiet }).AsParallel().AsOrdered()
                .Select(home => Identifier.Identify(new Home(home.Home.Id), home.Meter.Kw, climate, IdentificationMethod.Auto).Model),
        ];
    }

    public Simulator Simulator { get; }

    public static FlexEvent Event(Plan plan, int number) =>
        new($"e{number}", plan.Forecast.Window, plan.Commands, plan.ControlHomes, EventStatus.Planned);

    public static IReadOnlyList<EventOutcome> Play(Simulator simulator, IEnumerable<Plan> plans) =>
        simulator.PlaySeparately([.. plans.Select(Event)]);

    public List<ModelledHome> Under(Weather weather)
    {
        var climate = new Climate(weather, DateTimeZone.Utc);
        return [.. _models.Select(model => new ModelledHome(new Home(model.Home), model, climate))];
    }

    /// <summary>The same homes in a spell of constant temperature.</summary>
    public Simulator AtSteady(double temperatureC, int days) => new(
        Simulator.Fleet,
        new Weather(
            new TimeSeries(FirstEventDay, Duration.FromHours(1), Enumerable.Repeat((float)temperatureC, 24 * days).ToArray()),
            Simulator.Weather.SolarWM2));
}
