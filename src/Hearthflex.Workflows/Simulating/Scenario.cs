using System.Text.Json;
using System.Text.Json.Serialization;
using Hearthflex.Series;
using Hearthflex.Simulation;
using Hearthflex.Simulation.Stock;
using Hearthflex.Storage;

namespace Hearthflex.Workflows.Simulating;

/// <summary>Weather that no seed can make again, and so is kept value by value.</summary>
internal sealed record KeptWeather(string Station, int StepSeconds, float[] TemperatureC, float[]? SolarWM2);

/// <summary>All that a simulated portfolio is rebuilt from, exactly.</summary>
internal sealed record Scenario
{
    public const string FileName = "simulation.json";
    public const int MostDays = 1100;

    private const string Setting = "simulation";

    private static readonly JsonSerializerOptions Json = new(JsonSerializerDefaults.Web)
    {
        WriteIndented = true,
        IgnoreReadOnlyProperties = true,
        RespectNullableAnnotations = true,
        RespectRequiredConstructorParameters = true,
        NumberHandling = JsonNumberHandling.AllowNamedFloatingPointLiterals,
        UnmappedMemberHandling = JsonUnmappedMemberHandling.Disallow,
    };

    public required int Homes { get; init; }

    public required int Seed { get; init; }

    public DateOnly From { get; init; } = new(2025, 1, 6);

    public int Days { get; init; } = 28;

    public int IntervalMinutes { get; init; } = 5;

    public string Zone { get; init; } = "UTC";

    public double Latitude { get; init; } = new Site().Latitude;

    public double Longitude { get; init; } = new Site().Longitude;

    /// <summary>The mean over the days of the readings; null leaves it to the place and the season.</summary>
    public double? MeanTemperatureC { get; init; }

    public FleetMix Mix { get; init; } = new();

    public Delivery Delivery { get; init; } = new();

    /// <summary>From the first midnight on; null if the weather is made from the seed.</summary>
    public KeptWeather? Weather { get; init; }

    public Site Site => new()
    {
        Latitude = Latitude,
        Longitude = Longitude,
        Zone = DateTimeZoneProviders.Tzdb.GetZoneOrNull(Zone)
            ?? throw new InputException($"The simulation's zone '{Zone}' is not known. Give an IANA name such as Europe/Zurich."),
    };

    public Fleet Fleet => new(Seed, Homes) { Mix = Mix };

    /// <summary>The days of the readings.</summary>
    public Interval History => new(Midnight(0), Midnight(Days));

    public Recording Recording => new() { Step = Duration.FromMinutes(IntervalMinutes), Window = History };

    /// <param name="portfolio">Its folder, or the description itself.</param>
    public static Scenario Read(string portfolio)
    {
        var file = Directory.Exists(portfolio) ? Path.Combine(portfolio, FileName) : portfolio;
        return File.Exists(file)
            ? Parse(File.ReadAllText(file), $"'{file}'")
            : throw new InputException(
                $"There is no '{file}'. Give {Input.Portfolio} the folder that 'simulate portfolio' wrote.");
    }

    public static Scenario? Of(Store store) =>
        store.Settings.Get(Setting) is { } json ? Parse(json, "The store's simulation") : null;

    public void Keep(Store store) => store.Settings.Set(Setting, ToJson());

    public string ToJson() => JsonSerializer.Serialize(this, Json);

    public Instant Midnight(int day) => Site.Zone.AtStartOfDay(LocalDate.FromDateOnly(From).PlusDays(day)).ToInstant();

    public void Check()
    {
        Bounds.Within("number of homes", Homes, 1, 10_000_000);
        Bounds.Within("number of days", Days, 1, MostDays);
        Bounds.Within("first year", From.Year, 1970, 2200);
        Bounds.Within("mean temperature", MeanTemperatureC ?? 0, -40, 40);
        Bounds.Within("weather's step in seconds", Weather?.StepSeconds ?? 1, 1, 86_400);
        if (IntervalMinutes < 1 || 60 % IntervalMinutes != 0)
        {
            throw new InputException(
                $"A meter interval of {IntervalMinutes} minutes does not divide an hour. Give 1m, 5m, 15m or 1h.");
        }

        Site.Check();
        Mix.Check();
        Delivery.Check();
    }

    /// <summary>Made weather reaches <paramref name="until"/>, and its earlier part does not depend on that.</summary>
    public Simulator Simulator(Instant until) => new(Fleet, WeatherUntil(until), Site) { Delivery = Delivery };

    private Weather WeatherUntil(Instant until)
    {
        var start = History.Start;
        if (Weather is { } kept)
        {
            var step = Duration.FromSeconds(kept.StepSeconds);
            return new Weather(new(start, step, kept.TemperatureC), kept.SolarWM2 is { } sun ? new(start, step, sun) : null);
        }

        // The maker's own mean is that of the whole span, so a longer span would change the past.
        var made = new WeatherMaker(Seed) { Site = Site }.Make(new Interval(start, Instant.Max(until, Midnight(Days + 1))));
        var shiftK = MeanTemperatureC - made.TemperatureC.Mean(History) ?? 0;
        return new Weather(Rounded(made.TemperatureC, shiftK, 2), Rounded(made.SolarWM2!, 0, 0));
    }

    private static TimeSeries Rounded(TimeSeries series, double shift, int decimals) =>
        new(series.Start, series.Step, Array.ConvertAll(
            series.Values.ToArray(), value => (float)Math.Round(value + shift, decimals)));

    private static Scenario Parse(string json, string name)
    {
        try
        {
            var scenario = JsonSerializer.Deserialize<Scenario>(json, Json) ?? throw new JsonException();
            scenario.Check();
            return scenario;
        }
        catch (JsonException error)
        {
            throw new InputException(
                $"{name} does not describe a simulation (at {error.Path ?? "$"}). "
                + $"Make it again with 'simulate portfolio'.", error);
        }
    }
}
