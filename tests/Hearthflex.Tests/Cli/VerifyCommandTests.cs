using System.Globalization;
using System.Text.Json;
using Hearthflex.Cli;

namespace Hearthflex.Tests.Cli;

/// <summary>
/// Four homes that draw a steady 2 kW. In the event, two of them draw 0.5 kW for an hour and then 3 kW for a quarter.
/// </summary>
public sealed class VerifyCommandTests : IDisposable
{
    private const string Hour = "2025-01-22T12:00Z,2025-01-22T13:00Z";

    private readonly Scratch _files = new();

    public VerifyCommandTests()
    {
        var rows = Enumerable.Range(0, 22 * 96).Select(i =>
        {
            var kw = (i - (21 * 96 + 48)) switch { >= 0 and < 4 => "0.5", 4 => "3", _ => "2" };
            return $"{Instant.FromUtc(2025, 1, 1, 0, 0) + Duration.FromMinutes(15 * i)},{kw},{kw},2,2";
        });
        Import("meter", ["time,a,b,c,d", .. rows], " --unit kw");
        Import("events", ["event,home,start,end", $"=e1,a,{Hour}", $"=e1,b,{Hour}"]);
    }

    public void Dispose() => _files.Dispose();

    [Theory]
    [InlineData("auto")]
    [InlineData("paper")]
    [InlineData("10-in-10")]
    public void Verify_FindsTheKnownChange(string baseline)
    {
        var result = Events($"verify =e1 --baseline {baseline} --report @verified.html")[0];
        Assert.Equal(baseline, result.GetProperty("baseline").GetString());
        Assert.Equal(4, Mean(result, "baselineKw"), 0.01);
        Assert.Equal(3, Mean(result, "reductionKw"), 0.01);
        Assert.Equal(2, Mean(result, "reboundPeakKw"), 0.01);
        Assert.Equal(0.5, Mean(result, "reboundKwh"), 0.01);
        Assert.Contains("Consumption and its baseline", File.ReadAllText(_files.PathOf("verified.html")));
    }

    [Fact]
    public void Verify_AddsARevisionOnlyForCorrectedReadings()
    {
        Assert.True(Events("verify =e1")[0].GetProperty("newRevision").GetBoolean());
        Assert.False(Events("verify --all")[0].GetProperty("newRevision").GetBoolean());
        Import("meter", ["home,time,kw", "a,2025-01-22T12:00Z,1.5", "a,2025-01-22T12:15Z,1.5"]);
        Assert.Equal(2, Events("verify =e1")[0].GetProperty("revision").GetInt32());
        Assert.Equal([3, 2.5], Events("verify =e1 --history").Select(one => Math.Round(Mean(one, "reductionKw"), 2)));
        Assert.Equal(2, Json("events show =e1").GetProperty("verifications").GetArrayLength());
    }

    [Fact]
    public void Verify_GivesNoReboundWhereTheReadingsStopWithTheEvent()
    {
        Import("events", ["event,home,start,end", "last,c,2025-01-22T23:00Z,2025-01-23T00:00Z"]);
        var result = Events("verify last --report @last.html")[0];
        JsonElement[] rebounds =
        [
            result.GetProperty("reboundPeakKw"), result.GetProperty("reboundKwh"), result.GetProperty("reboundMinutes"),
            result.GetProperty("atQuarterHour").GetProperty("reboundPeakKw"),
        ];
        Assert.All(rebounds, rebound => Assert.Equal(JsonValueKind.Null, rebound.ValueKind));
        Assert.Matches("Rebound energy +–", Run("verify last").Output);
        Assert.Matches("last .* – ", Run("verify --all").Output);
        Assert.Contains("Not measured", File.ReadAllText(_files.PathOf("last.html")));
    }

    [Fact]
    public void VerifyAll_SkipsWhatItCannotVerify()
    {
        Import("events", ["event,home,start,end", "later,a,2025-03-01T12:00Z,2025-03-01T13:00Z", $"dropped,c,{Hour}"]);
        Json("events cancel dropped");
        var result = Json("verify --all");
        Assert.Single(result.GetProperty("events").EnumerateArray());
        Assert.Equal(
            ["dropped", "later"], result.GetProperty("skipped").EnumerateArray()
                .Select(one => one.GetProperty("event").GetString()));
        string[] mistakes = ["", " later", " dropped", " none", " =e1 --all", " =e1 --baseline best", " =e1 --settlement @store.db",
            " --all --history"];
        Assert.All(mistakes, mistake => Assert.Equal(2, Run($"verify{mistake}").Code));
    }

    [Fact]
    public void Verify_OfAGroupIsItsPartAndIsNotStored()
    {
        Import("homes", ["home,groups", "a,north"]);
        Assert.Equal(1.5, Mean(Events("verify --all --group north")[0], "reductionKw"), 0.01);
        Assert.Empty(Events("verify =e1 --history"));
    }

    [Fact]
    public void Settlement_AddsUpAndHoldsNoFormula()
    {
        Json("verify --all --settlement @settlement.csv");
        var rows = File.ReadLines(_files.PathOf("settlement.csv")).Skip(1).Select(line => line.Split(',')).ToList();
        var kwh = rows.ToLookup(cells => cells[4], cells => double.Parse(cells[10], CultureInfo.InvariantCulture));
        Assert.Equal(16, rows.Count);
        Assert.Equal(3, kwh["event"].Sum(), 0.01);
        Assert.Equal(-0.5, kwh["recovery"].Sum(), 0.01);
        Assert.All(rows, cells => Assert.Equal("'=e1", cells[0]));
    }

    [Fact]
    public void ImportEvents_TakesTheDirectionFromTheOptionOnlyWhereTheFileHasNone()
    {
        string[] file = ["event,home,start,end,direction", $"low-1,c,{Hour},", $"low-2,c,{Hour},decrease", $"other,d,{Hour},"];
        Assert.Contains("low-1, other", Import("events", file).GetProperty("warnings")[0].GetString());
        Assert.Equal(2, Run("import events @events.csv --direction low-*=increase").Code);
        Assert.Equal(2, Run("import events @events.csv --direction up").Code);
        Assert.Empty(
            Import("events", file, " --direction low-*=increase --direction decrease").GetProperty("warnings").EnumerateArray());
        Assert.Equal(["decrease", "increase", "decrease", "decrease"],
            Events("events list").Select(one => one.GetProperty("direction").GetString()));
    }

    [Fact]
    public void Demo_RunsTheLoopAndReplacesNothing()
    {
        var own = _files.Write("mine", "demo.db");
        Assert.Equal(2, Run("demo --out @").Code);
        using StringWriter output = new(), error = new();
        var code =
            App.Run(["demo", "--homes", "30", "--out", _files.PathOf("")], output, error, TestContext.Current.CancellationToken);
        Assert.True(code == 0, error.ToString());
        Assert.Equal("mine", File.ReadAllText(own));
        Assert.Contains("homes are simulated", output.ToString());
        Assert.StartsWith("hearthflex assess", output.ToString().TrimEnd().Split('\n')[^1].Trim());
        Assert.Contains("Settle", File.ReadAllText(_files.PathOf("report-2.html")));
        Assert.Equal(8, Json("verify --all", "demo-2.db").GetProperty("events").GetArrayLength());
    }

    [Fact]
    public void LearnAndBacktest_ReportOnTheDemosStore()
    {
        Assert.Equal(
            0, App.Run(["demo", "--homes", "30", "--out", _files.PathOf("")], TextWriter.Null, TextWriter.Null,
                TestContext.Current.CancellationToken));
        Assert.Contains("Learnt from 8 verified events", Run("learn --report @learn.html", "demo.db").Output);
        Assert.Contains("Upper quartile", Run("backtest --report @backtest.html", "demo.db").Output);
        Assert.All(["learn.html", "backtest.html"], page => Assert.Contains("<svg", File.ReadAllText(_files.PathOf(page))));

        var result = Json("backtest", "demo.db");
        var errors = result.GetProperty("events").EnumerateArray()
            .Select(row => Math.Abs(Mean(row, "forecastReductionKw") / Mean(row, "reductionKw") - 1)).Order().ToList();
        Assert.Equal(8, errors.Count);
        Assert.Equal((errors[3] + errors[4]) / 2, result.GetProperty("reduction").GetProperty("median").GetDouble(), 0.001);
    }

    private static double Mean(JsonElement result, string figure) => result.GetProperty(figure).GetProperty("mean").GetDouble();

    private JsonElement Import(string kind, string[] lines, string options = "")
    {
        File.WriteAllLines(_files.PathOf($"{kind}.csv"), lines);
        return Json($"import {kind} @{kind}.csv{options}");
    }

    private List<JsonElement> Events(string command) => [.. Json(command).GetProperty("events").EnumerateArray()];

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
