using System.CommandLine;
using Hearthflex.Cli.Options;
using Hearthflex.Cli.Output;
using Hearthflex.Cli.Shell;
using Hearthflex.Forecasting.Setpoints;
using Hearthflex.Homes;
using Hearthflex.Identification;
using Hearthflex.Reports.Pages;
using Hearthflex.Reports.Sections;
using Hearthflex.Workflows.Modelling;
using Hearthflex.Workflows.Thermal;
using Spectre.Console;

namespace Hearthflex.Cli.Commands;

internal static class ThermalShedCommand
{
    public static Command Create()
    {
        var start = new Option<string>("--start") { Description = "When the event starts", HelpName = "TIME", Required = true };
        var duration =
            new Option<string>(
                "--duration")
            { Description = "How long it lasts, such as 3h", HelpName = "DURATION", Required = true };
        var change = new Option<string>("--setpoint-change")
        {
            Description = "How far setpoints move, such as 4F or 2K: warmer where homes cool, cooler where they heat",
            HelpName = "DEGREES",
        };
        var flexibility = ModelOptions.Flexibility();
        flexibility.Description = "low, medium, high or a number: the drift accepted, which is the change unless that is given";
        var prepare = new Option<string>("--prepare", "--pre-cool", "--pre-heat")
        {
            Description = "How far they move the other way beforehand",
            HelpName = "DEGREES",
        };
        var prepareFor =
            new Option<string>("--prepare-for") { Description = "How long beforehand [default: 1h]", HelpName = "DURATION" };
        var homes = ModelOptions.Homes();
        var temperature = ModelOptions.Temperature();
        var model = ThermalOptions.Model();
        var seed = ThermalOptions.Seed();
        var report = ReportFile.Option();
        var activate = new Option<bool>("--activate") { Description = "Store it as an event, for the homes that may take it" };
        var ignoreDevices = EventOptions.IgnoreDevices();
        var force = EventOptions.Force();
        var obedience = new ObedienceOptions();
        obedience.SuccessRate.Description = "The share of commands obeyed [default: 1]";
        obedience.Delay.Description = "How late thermostats follow, on average [default: 0m]";
        return new Verb(
            "shed", "Say what moving the setpoints sheds, and what recovery follows.",
            "thermal shed --start 2018-06-27T15:00 --duration 3h --setpoint-change 4F", Run)
        {
            start, duration, change, prepare, prepareFor, homes, temperature, flexibility, obedience.All,
            model, seed, activate, ignoreDevices, force, report,
        };

        void Run(Invocation run)
        {
            var store = run.OpenStore();
            var method = run.Get(model) ?? IdentificationMethod.Auto;
            var page = ReportFile.Given(run.Get(report));
            var from = Parsers.Time(run.Get(start)!, run.Zone);
            var driftK = run.Get(flexibility) is { } level ? Flexibility.Parse(level).DriftK : (double?)null;
            var (changeK, sign) = run.Get(change) is { } size ? Degrees.Parse(size)
                : driftK is { } allowedK ? new(allowedK, 0)
                : throw new InputException(
                    "Nothing says how far setpoints move. Give --setpoint-change, such as 4F or 2K, or --flexibility.");
            if (run.Get(prepare) is null && run.Get(prepareFor) is not null)
            {
                throw new InputException("--prepare-for says how long, but not how far. Add --prepare, such as --prepare 2F.");
            }

            var request = new ShedRequest(new Interval(from, from + Parsers.Duration(run.Get(duration)!)), changeK)
            {
                PrepareK = run.Get(prepare) is { } degrees ? Degrees.Parse(degrees).SizeK : 0,
                PrepareFor = Parsers.Duration(run.Get(prepareFor) ?? "1h"),
                Obedience = obedience.Read(run, ShedThermal.UsualObedience),
                Seed = run.Get(seed),
            };
            var ids = run.Get(homes) is { } file ? Forecasts.ReadHomes(file) : null;
            var fitted = new FittedHomes(store, method, run.Group, ids);
            if (run.Get(activate))
            {
                ShedThermal.CheckSign(fitted, sign);
                var setpoints = new SetpointEvent(request)
                {
                    TemperatureC = run.Get(temperature),
                    Group = run.Group,
                    Homes = ids,
                    Method = method,
                    IgnoresDevices = run.Get(ignoreDevices),
                    IsForced = run.Get(force),
                };
                new EventOutput(run, null, page).Write(setpoints.Run(store, run.Cancellation));
                return;
            }

            var result = ShedThermal.Run(fitted, request, method, run.Get(temperature), sign);
            if (changeK > driftK)
            {
                fitted.Warnings.Add(
                    $"The change exceeds the {driftK:0.##} K that --flexibility allows, which only a plan respects.");
            }

            page?.Write(ThermalShedPage.Of(result, request, run.Wording.Say(fitted.Warnings), run.Zone));
            run.Warn(fitted.Warnings);
            run.Print(Json(result, request, fitted.Warnings), console => Show(console, result, request, run.Zone), page);
        }
    }

    private static object Json(ShedResult result, ShedRequest request, List<Problem> warnings) => new
    {
        request.Window.Start,
        request.Window.End,
        SetpointChangeK = request.ChangeK,
        result.Forecast.Model,
        result.Forecast.TemperatureC,
        result.Forecast.ReductionKw,
        result.Forecast.ReboundPeakKw,
        result.Forecast.ReboundKwh,
        result.InstantShedKw,
        result.MeanEventKw,
        result.RecoveryPeakKw,
        result.SavedInEventKwh,
        result.SavedOverDayKwh,
        result.MedianShedMinutes,
        result.Drift,
        Counts = result.Forecast.Homes,
        Warnings = warnings,
        result.Forecast.Curve,
        result.Power,
        result.ShedDuration,
    };

    private static void Show(IAnsiConsole console, ShedResult result, ShedRequest request, DateTimeZone zone)
    {
        void Line(string name, double value, string unit, string note) =>
            console.MarkupLine($"  {name,-19}[bold]{value,9:N1} {unit,-3}[/]  {note}".TrimEnd());

        var forecast = result.Forecast;
        var window = request.Window;
        console.WriteLine($"{window.Start.InZone(zone):uuuu-MM-dd HH:mm} to {window.End.InZone(zone):HH:mm} ({zone.Id}), "
            + $"setpoints moved by {request.ChangeK:0.#} K, {forecast.TemperatureC:F1} °C outdoors\n");
        foreach (var (name, value, unit) in new[]
        {
            ("Reduction", forecast.ReductionKw, "kW"), ("Rebound peak", forecast.ReboundPeakKw, "kW"),
            ("Rebound energy", forecast.ReboundKwh, "kWh"),
        })
        {
            Line(name, value.Mean, unit, $"p10 to p90: {value.P10:N1} to {value.P90:N1}");
        }

        Line("Instantaneous shed", result.InstantShedKw, "kW", "");
        Line("Recovery peak", result.RecoveryPeakKw, "kW", "of all the appliances, baseline included");
        Line("Saved in the event", result.SavedInEventKwh, "kWh", "");
        Line("Saved over the day", result.SavedOverDayKwh, "kWh", "");
        Line("Rooms drift", result.Drift.MeanK, "K", $"on average; {result.Drift.MostK:F1} K at most");
        console.WriteLine($"\n{ThermalWords.Lasting(result)}\nHomes taking part: {forecast.Homes.Included:N0}. "
            + $"Left out: {forecast.Homes.Unavailable:N0} unavailable, {forecast.Homes.NotIdentified:N0} with no thermal model.");
        if (forecast.Curve.Any(point => point.ChangeKw.Mean != 0))
        {
            ForecastOutput.Chart(console, forecast.Curve, zone);
        }
    }
}
