using System.Globalization;
using System.Text.Json;
using Hearthflex.Tests.Identification;

namespace Hearthflex.Tests.Cli;

/// <summary>Ten homes with the heat pump of Müller and Jansen.</summary>
public sealed class PlanCommandTests : IDisposable
{
    private const string Plan = "plan --start 2026-01-10T12:00 --duration 30m --temperature 5 --model paper";

    private readonly Scratch _files = new();

    public PlanCommandTests()
    {
        var (kw, celsius) = (PaperMethodTests.Meter(), PaperMethodTests.Temperatures);
        var meter = Enumerable.Range(0, kw.Count).Select(i => $"{kw.TimeAt(i)},{string.Join(',', Enumerable.Repeat(kw[i], 10))}");
        Write("meter.csv", ["time,a,b,c,d,e,f,g,h,i,j", .. meter]);
        Write("weather.csv",
            ["time,temperature_c", .. Enumerable.Range(0, celsius.Count).Select(i => $"{celsius.TimeAt(i)},{celsius[i]}")]);
        Json("import meter @meter.csv --unit kw");
        Json("import weather @weather.csv");
        Json("identify --method paper");
    }

    public void Dispose() => _files.Dispose();

    [Fact]
    public void Plan_IsShownAgainAsItWasPromised()
    {
        var plan = Json($"{Plan} --target 2 --flexibility high --rebound-duration 1h --report @plan.html");
        Assert.Equal("20260110-1200", plan.GetProperty("event").GetString());
        Assert.InRange(plan.GetProperty("promisedKw").GetDouble(), 2, 3.5);
        Assert.DoesNotContain(Assert.Single(plan.GetProperty("controlHomes").EnumerateArray()).GetString(), Homes(plan));
        Assert.Empty(plan.GetProperty("warnings").EnumerateArray());
        Assert.Equal(plan.GetRawText(), Json("events show 20260110-1200").GetRawText());
        Assert.Contains("Target", File.ReadAllText(_files.PathOf("plan.html")));
        Assert.Contains("20260110-1200", Run("events list").Output);
    }

    [Fact]
    public void Show_AfterAnOptOut_NamesTheHome()
    {
        var home = Homes(Json($"{Plan} --id first --flexibility high")).First();
        Write("homes.csv", ["home,opted_out", $"{home},true"]);
        Json("import homes @homes.csv");
        Assert.Contains(
            $"commands of {home}.", Assert.Single(Json("events show first").GetProperty("warnings").EnumerateArray())
                .GetString());
    }

    [Fact]
    public void Plan_OnceAHomeHasADevice_CountsOnlyThoseItCanReach()
    {
        const string All = $"{Plan} --control-share 0 --release together --dry-run";
        Json($"{Plan.Replace("2026", "2126", StringComparison.Ordinal)} --id before");
        Write("homes.csv", ["home,device_protocol,device_address", .. "abcde".Select(home => $"{home},shelly,relay-{home}")]);
        Json("import homes @homes.csv");
        JsonElement plan = Json(All), study = Json($"{All} --ignore-devices");

        static double MeanKw(JsonElement of) =>
            of.GetProperty("forecast").GetProperty("reductionKw").GetProperty("mean").GetDouble();
        Assert.Equal(["a", "b", "c", "d", "e"], Homes(plan).Order());
        Assert.Equal(MeanKw(study) / 2, MeanKw(plan), 0.01);
        Assert.Equal((5, 0), (plan.GetProperty("unreachableHomes").GetInt32(), study.GetProperty("unreachableHomes").GetInt32()));
        Assert.All(["left out (5): f, g, h", "server is lost (5): a, b, c"],
            words => Assert.Contains(words, plan.GetProperty("warnings").GetRawText()));
        Assert.Equal("devices", JsonElement.Parse(Run($"{All} --target 500 --json").Output).GetProperty("limit").GetString());
        Assert.Contains("No device can now carry", Run("events show before").Error);
    }

    [Fact]
    public void Plan_WithNoHomeInReach_SaysWhy()
    {
        Write("homes.csv", ["home,device_protocol,device_address", "unmetered,shelly,relay"]);
        Json("import homes @homes.csv");
        var (code, _, error) = Run(Plan);
        Assert.Equal(3, code);
        Assert.Contains("The home has no device", error);
    }

    [Fact]
    public void Plan_OverlappingAnother_WarnsUntilItIsCancelled()
    {
        const string Small = $"{Plan} --target 1 --flexibility high --release together";
        Json($"{Small} --id first");
        Assert.Contains("overlaps that of first", Json($"{Small} --dry-run").GetProperty("warnings").GetRawText());
        Json("events cancel first");
        Assert.Empty(Json($"{Small} --dry-run").GetProperty("warnings").EnumerateArray());
    }

    [Fact]
    public void Plan_WarnsOfAControlGroupThatOtherEventsSpoil()
    {
        Assert.Equal(10, Homes(Json($"{Plan} --control-share 0 --release together")).Distinct().Count());
        Assert.Contains("has only 0 of the homes", Warnings("09:30"));
        Assert.Contains("has only 0 of the homes", Warnings("15:00"));

        string Warnings(string time) =>
            Json($"{Plan.Replace("12:00", time, StringComparison.Ordinal)} --control-share 0.5 --dry-run").GetProperty("warnings")
                .GetRawText();
    }

    [Fact]
    public void Plan_NeverSeemsToMissATargetThatItMeets()
    {
        var mostKw = Json($"{Plan} --dry-run").GetProperty("promisedKw").GetDouble();
        var target = (Math.Floor(1000 * mostKw) / 1000).ToString(CultureInfo.InvariantCulture);
        Assert.Contains(
            $"at least {target}\u00A0kW", Run($"{Plan} --target {target}")
                .Output.Replace(" kW", "\u00A0kW", StringComparison.Ordinal));
    }

    [Fact]
    public void Plan_StoresNothingOnADryRunOrBadInput()
    {
        Assert.False(Json($"{Plan} --dry-run").GetProperty("stored").GetBoolean());
        string[] mistakes =
            ["--block @block.txt", "--block @no/block.csv", "--id a/b", "--confidence 90", "--target NaN", "--select best"];
        Assert.All(mistakes, mistake => Assert.Equal(2, Run($"{Plan} {mistake}").Code));
        Assert.Equal(2, Run("events show none").Code);
        Assert.Equal(2, Run("events cancel none").Code);
        Assert.Empty(Json("events list").GetProperty("events").EnumerateArray());
    }

    [Fact]
    public void Plan_RefusesWithATargetThatCanBeMet()
    {
        var (code, output, error) = Run($"{Plan} --target 500 --json");
        Assert.Equal(3, code);
        Assert.Contains("500 kW", error);
        var refusal = JsonElement.Parse(output);
        Assert.Equal("load", refusal.GetProperty("limit").GetString());
        Assert.Equal(0, Run($"{Plan} --target {refusal.GetProperty("largestTargetKw").GetRawText()}").Code);
    }

    [Fact]
    public async Task Plan_NeverSharesAHomeWithOneMadeAtTheSameTime()
    {
        var plans = await Task.WhenAll(
            Enumerable.Range(0, 2).Select(_ => Task.Run(() => Json($"{Plan} --target 0.5 --release together"))));
        Assert.Equal(["20260110-1200", "20260110-1200-2"], plans.Select(plan => plan.GetProperty("event").GetString()).Order());
        Assert.Empty(Homes(plans[0]).Intersect(Homes(plans[1])));
    }

    [Fact]
    public void Cancel_FreesTheHomesAndLeavesTheExport()
    {
        var first = Json($"{Plan} --id first");
        Assert.Equal(3, Run(Plan).Code);
        Assert.True(Json("events cancel first").GetProperty("changed").GetBoolean());
        Assert.False(Json("events cancel first").GetProperty("changed").GetBoolean());
        Assert.Equal(0, Json("export events --out @events.csv").GetProperty("rows").GetInt32());
        Assert.Equal(2, Run($"{Plan} --id first").Code);
        Assert.Equal(Homes(first), Homes(Json(Plan)));
    }

    [Fact]
    public void Export_ImportsAsTheSameEvent()
    {
        var plan = Json("plan --start 2026-01-10T12:00 --duration 4h --temperature 5 --model paper --id long");
        Json("export events --out @events.csv");
        Json("import events @events.csv", "other.db");
        var again = Json("events show long --report @again.html", "other.db");
        Assert.All(["start", "end", "commands", "controlHomes"],
            key => Assert.Equal(plan.GetProperty(key).GetRawText(), again.GetProperty(key).GetRawText()));
        Assert.Equal(2, Run("events show long --block @block.csv", "other.db").Code);
    }

    [Fact]
    public void Block_HoldsTheForecastsReductionAndRebound()
    {
        var forecast = Json($"{Plan} --release together --block @block.csv").GetProperty("forecast");
        var rows = File.ReadLines(_files.PathOf("block.csv")).Skip(1).Select(line => line.Split(','))
            .ToLookup(cells => cells[3], cells => double.Parse(cells[4], CultureInfo.InvariantCulture));
        Assert.Equal(2, rows["reduction"].Count());
        Assert.Equal(forecast.GetProperty("reductionKw").GetProperty("mean").GetDouble(), -rows["reduction"].Average(), 0.01);
        Assert.Equal(forecast.GetProperty("reboundKwh").GetProperty("mean").GetDouble(), rows["rebound"].Sum() / 4, 0.01);

        var shown = Json("events show 20260110-1200 --block @block.json");
        Assert.True(JsonElement.DeepEquals(
            shown.GetProperty("block"), JsonElement.Parse(File.ReadAllText(_files.PathOf("block.json"))).GetProperty("block")));
    }

    private static List<string?> Homes(JsonElement plan) =>
        [.. plan.GetProperty("commands").EnumerateArray().Select(command => command.GetProperty("home").GetString())];

    private void Write(string name, string[] lines) => File.WriteAllLines(_files.PathOf(name), lines);

    private JsonElement Json(string command, string store = "store.db")
    {
        var (code, output, error) = Run($"{command} --json", store);
        Assert.True(code == 0, error);
        return JsonElement.Parse(output);
    }

    private (int Code, string Output, string Error) Run(string command, string store = "store.db")
    {
        var args = command.Split(' ').Select(arg => arg.StartsWith('@') ? _files.PathOf(arg[1..]) : arg);
        return CommandRunner.Capture([.. args, "--store", _files.PathOf(store)]);
    }
}
