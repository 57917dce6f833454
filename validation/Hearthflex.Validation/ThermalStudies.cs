using Hearthflex.Forecasting;
using Hearthflex.Forecasting.Setpoints;
using Hearthflex.Homes;
using Hearthflex.Identification;
using Hearthflex.Planning;
using Hearthflex.Series;
using Hearthflex.Simulation;
using Hearthflex.Simulation.Stock;
using Hearthflex.Thermal;
using MathNet.Numerics.Statistics;
using static Hearthflex.Validation.Markdown;

namespace Hearthflex.Validation;

internal static class ThermalStudies
{
    private const double FourFahrenheitK = 4 / 1.8;

    public static void Indiana(string data)
    {
        var climate =
            ThermalData.Climate(Path.Combine(data, "indiana-single-speed", "weather.csv.gz"), "America/Indiana/Indianapolis");
        var log = ThermalData.Indiana(data);
        Instant Day(int month, int day) => climate.Zone.AtStartOfDay(new LocalDate(2016, month, day)).ToInstant();
        string Row(string name, Instant from, Instant split, Instant until, string target)
        {
            var home = new Home(log.Home);
            var test = log.Slice(new Interval(split, until));
            var errors = Trial.Methods.Select(
                method => ThermalFitter.Fit(home, log.Slice(new Interval(from, split)), climate, method).Model is { } model
                ? $"{ThermalValidation.ErrorsAhead(home, test, climate, model, 4).RootMeanSquare():F2} K"
                : "refused");
            var unchanged = Enumerable.Range(0, test.IndoorC.Count / 12 - 4)
                .Select(hour => (double)test.IndoorC[12 * hour + 48] - test.IndoorC[12 * hour]);
            return $"{name} | {target} | {string.Join(" | ", errors)} | {unchanged.Where(double.IsFinite).RootMeanSquare():F2} K";
        }

        Console.WriteLine("Measured. RMSE of the indoor temperature 4 h after every full hour, given power and weather.\n");
        Table("Fitted; tested | Target | auto | paper | No change",
        [
            Row("Cooling, 10 May to 19 June; to 11 July", Day(5, 10), Day(6, 20), Day(7, 12), "≤ 0.55 K"),
            Row("Heating, 19 January to 21 February; to 20 March", Day(1, 19), Day(2, 22), Day(3, 21), "–"),
        ]);
    }

    public static void GridLab(string data)
    {
        var climate = ThermalData.Climate(Path.Combine(data, "gridlabd-cooling", "weather.csv"), "UTC");
        var window = new Interval(Instant.FromUtc(2018, 6, 27, 15, 0), Instant.FromUtc(2018, 6, 27, 18, 0));
        var truth = Trial.Rows(Path.Combine(data, "gridlabd-cooling", "truth-event-day.csv"))
            .Select(row => new PowerPoint(Trial.Time(row[0]), Trial.Number(row[1]), Trial.Number(row[2]))).ToList();
        var (logs, (reductionKw, peakKw)) = (ThermalData.GridLab(data), Effect(truth, window));
        Console.WriteLine(
            $"Simulated by GridLAB-D. Fitted on 44 days in whole °F; then every setpoint rises by 4 °F for 3 h, "
            + $"which truly sheds {reductionKw:F0} kW and recovers with a peak of {peakKw:F0} kW. "
            + "The room's error is the paper's test, 4 h after setpoint changes in the fitted days.\n");
        Table("Method | Homes fitted | Reduction, target 10 % | Recovery peak, target 15 % | Room's RMSE",
            [.. Trial.Methods.Select(method =>
        {
            var homes = Fit(logs, climate, method);
            var found = Shed(homes, window, FourFahrenheitK);
            var errors = homes.SelectMany(
                home => ThermalValidation.Errors(home.Home, logs.Find(log => log.Home == home.Home.Id)!, climate, home.Model));
            return $"{Name(method)} | {homes.Count} of {logs.Count} | "
                + $"{Error(found.ReductionKw, reductionKw)} | {Error(found.PeakKw, peakKw)} | "
                + $"{errors.Where(error => error.Hours == 4).Select(error => error.ErrorK).RootMeanSquare():F2} K";
        })]);
    }

    public static void Simulated()
    {
        Console.WriteLine(
            "Simulated by Hearthflex. 96 homes of each kind, fitted on 42 days; errors of the means over six events of 2 K for 2 h, "
            + "in the homes that each method fitted.\n");
        HomeKind[] kinds = [HomeKind.AirConditioner, HomeKind.Resistive, HomeKind.OnOffHeatPump, HomeKind.ModulatingHeatPump];
        Table("Kind | Method | Homes fitted | Reduction | Recovery peak",
            [.. kinds.SelectMany(kind => Rows(kind, wetShare: 0)), .. kinds[2..].SelectMany(kind => Rows(kind, wetShare: 1))]);
    }

    private static IEnumerable<string> Rows(HomeKind kind, double wetShare)
    {
        var summer = kind == HomeKind.AirConditioner;
        var start = Instant.FromUtc(2025, summer ? 6 : 1, 16, 0, 0);
        var quiet = new Interval(start, start + Duration.FromDays(42));
        var simulator = new Simulator(
            new Fleet(Seed: 1 + (int)kind, 96) { Mix = FleetMix.Only(kind) with { ThermostatShare = 1, WetShare = wetShare } },
            new WeatherMaker(Seed: 1 + (int)kind) { MeanTemperatureC = summer ? 26 : 2 },
            new Interval(start, quiet.End + Duration.FromDays(8)))
        { Delivery = Delivery.Perfect };
        var climate = new Climate(simulator.Weather, DateTimeZone.Utc);
        List<ThermostatLog> logs =
            [.. simulator.Run(new Recording { Step = Telemetry.StepLength, Window = quiet }).Select(ThermalData.Log)];
        var windows = Enumerable.Range(0, 6)
            .Select(day => quiet.End + Duration.FromHours(24 * day + (summer ? 12 + day : 1 + 7 * day % 20)))
            .Select(from => new Interval(from, from + Duration.FromHours(2))).ToList();
        foreach (var method in Trial.Methods)
        {
            var homes = Fit(logs, climate, method);
            var truth = simulator.PlaySeparately(windows.ConvertAll(window => new FlexEvent($"{window.Start}", window,
                [.. homes.Select(home => new Command(
                    home.Home.Id, CommandAction.Setpoint, window.Start, window.End, summer ? 2 : -2))], null, EventStatus.Planned)));
            var found = windows.ConvertAll(window => Shed(homes, window, 2));
            yield return $"{kind}{(wetShare > 0 ? ", radiators or floor" : "")} | {Name(method)} | {homes.Count} | "
                + $"{Error(found.Sum(one => one.ReductionKw), truth.Sum(one => one.ReductionKw))} | "
                + Error(found.Sum(one => one.PeakKw), truth.Sum(one => one.ReboundPeakKw()));
        }
    }

    private static string Name(IdentificationMethod method) => method == IdentificationMethod.Paper ? "paper" : "auto";

    private static List<ThermalHome> Fit(List<ThermostatLog> logs, Climate climate, IdentificationMethod method) => [.. logs
        .Select(log => ThermalFitter.Fit(new Home(log.Home), log, climate, method)).Where(fit => fit.Model is not null)
        .Select(fit => new ThermalHome(new Home(fit.Home), fit.Model!, climate))];

    private static (double ReductionKw, double PeakKw) Shed(List<ThermalHome> homes, Interval window, double changeK) =>
        Effect(ThermalShed.Run(homes, new ShedRequest(window, changeK) { Obedience = new Obedience(1, Duration.Zero) }).Power, window);

    private static (double ReductionKw, double PeakKw) Effect(IReadOnlyList<PowerPoint> power, Interval window) => (
        power.Where(point => window.Contains(point.Time)).Average(point => point.BaselineKw - point.EventKw),
        power.Where(point => point.Time >= window.End && point.Time < window.End + FlexEvent.Recovery)
            .Max(point => point.EventKw - point.BaselineKw));
}
