using System.CommandLine;
using System.Globalization;
using Hearthflex.Cli.Shell;
using Hearthflex.Series;
using Hearthflex.Simulation;
using Hearthflex.Simulation.Stock;
using Hearthflex.Workflows.Simulating;

namespace Hearthflex.Cli.Options;

/// <summary>The options that describe a simulated portfolio.</summary>
internal sealed class ScenarioOptions
{
    private static readonly Dictionary<string, Func<FleetMix, double, FleetMix>> Kinds = new()
    {
        ["on-off-heat-pump"] = (mix, weight) => mix with { OnOffHeatPumps = weight },
        ["modulating-heat-pump"] = (mix, weight) => mix with { ModulatingHeatPumps = weight },
        ["resistive"] = (mix, weight) => mix with { Resistive = weight },
        ["air-conditioner"] = (mix, weight) => mix with { AirConditioners = weight },
        ["no-electric-heating"] = (mix, weight) => mix with { NoElectricHeating = weight },
    };

    private static readonly Dictionary<string, Func<FleetMix, double, FleetMix>> Features = new()
    {
        ["wet"] = (mix, share) => mix with { WetShare = share },
        ["tank"] = (mix, share) => mix with { TankShare = share },
        ["reversible"] = (mix, share) => mix with { ReversibleShare = share },
        ["backup"] = (mix, share) => mix with { BackupShare = share },
        ["setback"] = (mix, share) => mix with { SetbackShare = share },
        ["water-heater"] = (mix, share) => mix with { NightWaterHeaterShare = share },
        ["car"] = (mix, share) => mix with { CarShare = share },
        ["solar"] = (mix, share) => mix with { SolarShare = share },
        ["thermostat"] = (mix, share) => mix with { ThermostatShare = share },
        ["lock"] = (mix, share) => mix with { LockShare = share },
    };

    private readonly Option<int?> _homes = Of<int?>("--homes", "N", "How many homes [default: 300]");
    private readonly Option<int?> _seed = Of<int?>("--seed", "N", "The same seed gives the same homes and weather [default: 1]");
    private readonly Option<string> _from = Of<string>("--from", "DATE", "The first day of readings [default: 2025-01-06]");
    private readonly Option<int?> _days = Of<int?>("--days", "N", "How many days of readings [default: 28]");
    private readonly Option<string> _interval = Of<string>("--interval", "DURATION", "The meters' interval [default: 5m]");
    private readonly Option<string> _mix =
        Of<string>("--mix", "KIND=WEIGHT,...", $"Only these kinds, of: {string.Join(", ", Kinds.Keys)}");
    private readonly Option<string> _shares =
        Of<string>("--shares", "NAME=SHARE,...", $"Shares of: {string.Join(", ", Features.Keys)}");
    private readonly Option<double?> _success = Of<double?>(
        "--success-rate", "SHARE", "The share of commands obeyed [default: 0.88]");
    private readonly Option<string> _delay = Of<string>("--delay", "DURATION", "How late homes follow, on average [default: 5m]");
    private readonly Option<double?> _nonResponders = Of<double?>(
        "--deaf-share", "SHARE", "The share of homes that never respond [default: 0]");
    private readonly Option<double?> _mean =
        Of<double?>("--mean-temperature", "C", "The mean °C outdoors [default: by place and season]");
    private readonly Option<double?> _latitude = Of<double?>("--latitude", "DEGREES", "North [default: that of --zone, else 50]");
    private readonly Option<double?> _longitude = Of<double?>("--longitude", "DEGREES", "East [default: that of --zone, else 8]");
    private readonly Option<bool> _stored = new("--stored-weather") { Description = "Run on the store's weather" };
    private readonly Option<string> _station =
        Of<string>("--station", "NAME", "The station for --stored-weather, if there are several");

    public Option[] All =>
    [
        _homes, _seed, _from, _days, _interval, _mix, _shares, _success, _delay, _nonResponders, _mean, _latitude,
        _longitude, _stored, _station,
    ];

    public Scenario Read(Invocation run)
    {
        if (run.Get(_stored) ? run.Get(_mean) is not null : run.Get(_station) is not null)
        {
            throw new InputException(
                "--station needs --stored-weather, and --mean-temperature cannot go with it. Leave one out.");
        }

        var store = run.Get(_stored) ? run.OpenStore() : null;
        var usual = new Scenario { Homes = run.Get(_homes) ?? 300, Seed = run.Get(_seed) ?? 1, Zone = run.Zone.Id };
        var place = run.Zone.Id == "UTC" ? new Place(usual.Latitude, usual.Longitude) : Place.Of(run.Zone);
        var from = run.Get(_from) is { } text ? Date(text) : (DateOnly?)null;
        var kinds = run.Get(_mix) is null ? usual.Mix : Kinds.Values.Aggregate(usual.Mix, (mix, set) => set(mix, 0));
        var scenario = usual with
        {
            From = from ?? usual.From,
            Days = run.Get(_days) ?? usual.Days,
            IntervalMinutes = Minutes(run, _interval) ?? usual.IntervalMinutes,
            Latitude = run.Get(_latitude) ?? Math.Round(place.Latitude, 2),
            Longitude = run.Get(_longitude) ?? Math.Round(place.Longitude, 2),
            MeanTemperatureC = run.Get(_mean),
            Mix = Apply(Apply(kinds, run, _mix, Kinds), run, _shares, Features),
            Delivery = Delayed(Minutes(run, _delay)) with
            {
                SuccessRate = run.Get(_success) ?? usual.Delivery.SuccessRate,
                NonResponderShare = run.Get(_nonResponders) ?? 0,
            },
        };
        scenario.Check();
        return store is null
            ? scenario
            : SimulatePortfolio.OnStoredWeather(store, scenario, run.Get(_station), from, run.Get(_days));
    }

    private static Option<T> Of<T>(string name, string value, string description) =>
        new(name) { Description = description, HelpName = value };

    /// <summary>Spread by 60 % to either side, as the default of 2 to 8 minutes is.</summary>
    private static Delivery Delayed(int? mean) => mean is { } minutes
        ? new Delivery { LeastDelayMinutes = minutes - minutes * 3 / 5, MostDelayMinutes = minutes + minutes * 3 / 5 }
        : new Delivery();

    private static int? Minutes(Invocation run, Option<string> option)
    {
        if (run.Get(option) is not { } text)
        {
            return null;
        }

        var minutes = Parsers.DurationOrZero(text).TotalMinutes;
        return double.IsInteger(minutes)
            ? (int)minutes
            : throw new InputException($"{option.Name} {text} is not whole minutes. Write it as 5m.");
    }

    private static DateOnly Date(string text) =>
        DateOnly.TryParseExact(text, "yyyy-MM-dd", CultureInfo.InvariantCulture, DateTimeStyles.None, out var date)
            ? date
            : throw new InputException($"--from '{text}' is not a date. Write it as 2025-01-06.");

    private static FleetMix Apply(
        FleetMix start, Invocation run, Option<string> option, Dictionary<string, Func<FleetMix, double, FleetMix>> names) =>
        (run.Get(option)?.Split(',') ?? []).Aggregate(start, (mix, pair) =>
            pair.Split('=', StringSplitOptions.TrimEntries) is [var name, var number] && names.TryGetValue(name, out var set)
            && double.TryParse(number, NumberStyles.Float, CultureInfo.InvariantCulture, out var value)
                ? set(mix, value)
                : throw new InputException(
                    $"{option.Name} '{pair}' is not understood. Write NAME=0.5, with one of: {string.Join(", ", names.Keys)}."));
}
