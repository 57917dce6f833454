using Hearthflex;
using Hearthflex.Forecasting;
using Hearthflex.Homes;
using Hearthflex.Planning;
using Hearthflex.Series;
using Hearthflex.Simulation;
using Hearthflex.Simulation.Stock;
using NodaTime;

// Simulate 200 homes through three winter weeks, and two days more for the event.
var start = Instant.FromUtc(2025, 1, 6, 0, 0);
var past = new Interval(start, start + Duration.FromDays(21));
var weather = new WeatherMaker(Seed: 1).Make(new Interval(start, past.End + Duration.FromDays(2)));
var simulator = new Simulator(new Fleet(Seed: 1, Count: 200), weather);
var climate = new Climate(weather, DateTimeZone.Utc);

// Learn each home from its meter alone.
List<ModelledHome> homes = [];
foreach (var history in simulator.Run(new Recording { Window = past, Step = Duration.FromMinutes(5) }))
{
    var home = new Home(history.Id) { Flexibility = Flexibility.High };
    homes.Add(new ModelledHome(home, Flex.Identify(home, history.MeterKw, climate), climate));
}

// Forecast an evening hour, then plan to deliver 100 kW in it.
var request = new ForecastRequest(new Interval(past.End + Duration.FromHours(17), past.End + Duration.FromHours(18)));
var most = Flex.Forecast(homes, request);
var plan = Flex.Plan(homes, new PlanRequest(request) { TargetKw = 100 });

// The simulator knows what the plan truly does.
var truth = simulator.PlaySeparately([plan.ToEvent("evening")])[0];
var expected = plan.Forecast.ReductionKw;
Console.WriteLine($"Available: {most.ReductionKw.Mean:F0} kW from {most.Homes.Included} of {homes.Count} homes");
Console.WriteLine($"Promised: {plan.PromisedKw:F0} kW from {plan.Forecast.Homes.Included} homes");
Console.WriteLine($"Forecast: {expected.Mean:F0} kW, between {expected.P10:F0} and {expected.P90:F0}");
Console.WriteLine($"Truth: {truth.ReductionKw:F0} kW");
