using System.Text.Json;
using Hearthflex.Homes;
using Hearthflex.Planning;
using Hearthflex.Simulation.Stock;
using Hearthflex.Storage;
using Hearthflex.Workflows.Events;
using Hearthflex.Workflows.Simulating;

namespace Hearthflex.Tests.Cli;

public sealed class SimulateTests : IDisposable
{
    private const string Small = "simulate portfolio --homes 8 --days 3 --success-rate 1 --mean-temperature -3 --out @sim";

    private static readonly Instant Evening = Instant.FromUtc(2025, 1, 7, 17, 0);

    private readonly Scratch _files = new();

    public void Dispose() => _files.Dispose();

    [Fact]
    public void Event_ReductionIsWhatTheImportedMetersLose()
    {
        Assert.Equal(-3, Json($"{Small} --import").GetProperty("meanTemperatureC").GetDouble(), 0.01);
        Save("first", Evening - Duration.FromHours(2));
        Save("second", Evening);
        Save("dropped", Evening - Duration.FromHours(5), status: EventStatus.Cancelled);
        var before = MeteredKw(Evening - Duration.FromHours(2));
        var first = Json("simulate event first --import").GetProperty("reductionKw").GetDouble();
        Assert.True(first > 4);
        Assert.Equal(before - MeteredKw(Evening - Duration.FromHours(2)), first, 0.03);

        var second = Json("simulate event second --report @event.html");
        Assert.Equal(["first"], second.GetProperty("earlierEvents").EnumerateArray().Select(id => id.GetString()));
        Assert.Contains("simulated, not measured", File.ReadAllText(_files.PathOf("event.html")));
    }

    [Fact]
    public void HomesWithOnlyAThermostatLog_ArePlannedAndVerified()
    {
        Json("simulate portfolio --homes 4 --days 21 --mix resistive=1 --shares thermostat=1 --mean-temperature 0 --out @sim");
        Json("import thermostat @sim/thermostat.csv.gz");
        Json("import weather @sim/weather.csv");
        Json("thermal fit");

        var plan = Json("plan --id trial --start 2025-01-25T17:00 --duration 30m --control-share 0 --release together");
        var verified = Json("verify trial").GetProperty("events")[0];

        Assert.Equal(4, plan.GetProperty("forecast").GetProperty("counts").GetProperty("thermal").GetInt32());
        Assert.All(plan.GetProperty("commands").EnumerateArray(),
            command => Assert.Equal(-2, command.GetProperty("changeK").GetDouble()));
        Assert.Equal(4, verified.GetProperty("measuredHomes").GetInt32());
        Assert.Contains("thermostat's log", verified.GetProperty("warnings").GetRawText());
    }

    [Fact]
    public void Event_ThatWasPlanned_IsJudgedByItsForecastAndFlexibility()
    {
        Json("simulate portfolio --homes 8 --days 14 --mix resistive=1 --mean-temperature 0 --out @sim --import");
        Json("identify");
        Json("plan --id trial --start 2025-01-20T17:00 --duration 30m --flexibility high --control-share 0 --confidence 0.5");
        using var store = Store.Open(_files.PathOf("store.db"));
        var played = new SimulateEvent(store, "trial").Play();
        Assert.Equal(StoredEvents.Show(store, "trial").Plan!.Forecast.ReductionKw, played.Figures()[0].Forecast);
        Assert.Equal([Flexibility.High.DriftK], played.Homes.Select(home => home.AllowedK).Distinct());
        Assert.Contains("  17:00 ", Run("simulate event trial").Output);
    }

    [Fact]
    public void Event_MonthsLater_ExtendsTheWeatherAndKeepsThePast()
    {
        Json($"{Small} --import");
        var before = MeteredKw(Evening);
        Save("late", Evening + Duration.FromDays(40));
        Assert.True(Json("simulate event late --out @late.csv --import").GetProperty("reductionKw").GetDouble() > 0);
        Assert.Equal(before, MeteredKw(Evening));
    }

    [Fact]
    public void Portfolio_OnStoredWeather_IsRebuiltFromItsDescription()
    {
        var hours = Enumerable.Range(0, 120).Select(hour => $"{Instant.FromUtc(2025, 1, 6, 0, 0) + Duration.FromHours(hour)},-7");
        _files.Write(string.Join('\n', ["time,temperature_c", .. hours]), "weather.csv");
        Json("import weather @weather.csv");
        Assert.Equal(
            -7, Json("simulate portfolio --homes 8 --stored-weather --out @sim").GetProperty("meanTemperatureC").GetDouble());
        Assert.Equal(3, Scenario.Read(_files.PathOf("sim")).Days);
        Json("import meter @sim/meter.csv.gz");
        Save("in", Evening);
        Save("out", Evening + Duration.FromDays(9));
        Assert.True(Json("simulate event in --portfolio @sim").GetProperty("reductionKw").GetDouble() > 0);
        Refused("simulate event out --portfolio @sim", "outside the simulation's weather");
    }

    [Fact]
    public void Event_OfOtherHomes_IsRefused()
    {
        Json(Small);
        Json($"{Small}2 --seed 2");
        Json("import meter @sim/meter.csv.gz");
        Save("ours", Evening);
        Save("theirs", Evening + Duration.FromDays(1), homes: 9);
        Refused("simulate event ours", "--portfolio");
        Refused("simulate event ours --portfolio @sim2", "not those of this simulation");
        Refused("simulate event theirs --portfolio @sim", "'sim-000008' is not in the simulated fleet");
        Refused($"{Small}2 --seed 2 --import", "other readings");
        _files.Write("{}", "sim/simulation.json");
        Refused("simulate event ours --portfolio @sim", "does not describe a simulation");
    }

    [Theory]
    [InlineData("--homes 0", "number of homes")]
    [InlineData("--interval 7m", "divide an hour")]
    [InlineData("--mix stove=1", "resistive")]
    [InlineData("--shares car=2", "share of cars")]
    [InlineData("--from soon", "not a date")]
    public void Portfolio_BadOption_WritesNothing(string option, string message)
    {
        Refused($"simulate portfolio --out @sim {option}", message);
        Assert.False(Directory.Exists(_files.PathOf("sim")));
    }

    [Fact]
    public void Portfolio_KeepsFilesThatAreNotItsOwn()
    {
        var homes = _files.Write("mine", "homes.csv");
        Refused("simulate portfolio --out @.", "would be replaced");
        Assert.Equal("mine", File.ReadAllText(homes));
    }

    private void Save(string id, Instant start, int homes = 8, EventStatus status = EventStatus.Planned)
    {
        using var store = Store.Open(_files.PathOf("store.db"));
        var end = start + Duration.FromHours(1);
        var commands = Enumerable.Range(0, homes).Select(i => new Command(Fleet.IdOf(i), CommandAction.Block, start, end));
        store.Events.Save(new FlexEvent(id, new Interval(start, end), [.. commands], null, status));
    }

    private double MeteredKw(Instant start)
    {
        using var store = Store.Open(_files.PathOf("store.db"));
        var kw = store.Homes.All()
            .Sum(home => store.Readings.Read(home.Id)!.Kw.Mean(new Interval(start, start + Duration.FromHours(1))));
        Assert.True(kw > 0);
        return kw;
    }

    private void Refused(string command, string message)
    {
        var (code, _, error) = Run(command);
        Assert.Contains(message, error);
        Assert.Equal(2, code);
    }

    private JsonElement Json(string command)
    {
        var (code, output, error) = Run($"{command} --json");
        Assert.True(code == 0, error);
        return JsonElement.Parse(output);
    }

    /// <summary>@name stands for a file in the test's folder.</summary>
    private (int Code, string Output, string Error) Run(string command)
    {
        var args = (command.Contains("--store ", StringComparison.Ordinal) ? command : $"{command} --store @store.db").Split(' ')
            .Select(arg => arg[0] == '@' ? _files.PathOf(arg[1..]) : arg);
        return CommandRunner.Capture([.. args]);
    }
}
