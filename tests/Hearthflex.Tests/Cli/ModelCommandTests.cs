using System.Globalization;
using System.Text.Json;
using Hearthflex.Tests.Identification;

namespace Hearthflex.Tests.Cli;

/// <summary>Home a has the heat pump of Müller and Jansen; b has no readings.</summary>
public sealed class ModelCommandTests : IDisposable
{
    private readonly Scratch _files = new();

    public ModelCommandTests()
    {
        var (kw, celsius) = (PaperMethodTests.Meter(), PaperMethodTests.Temperatures);
        Import("meter", "home,time,kw", Enumerable.Range(0, kw.Count).Select(i => $"a,{kw.TimeAt(i)},{kw[i]}"));
        Import("weather", "time,temperature_c", Enumerable.Range(0, celsius.Count).Select(i => $"{celsius.TimeAt(i)},{celsius[i]}"));
        Import("homes", "home,groups", ["b,north"]);
    }

    public void Dispose() => _files.Dispose();

    [Fact]
    public void Identify_GivesEveryHomeAStatus()
    {
        var homes = Json("identify --method paper").GetProperty("homes");
        Assert.Equal(2, homes[0].GetProperty("runningKw").GetProperty("mean").GetDouble(), 0.01);
        Assert.Equal("insufficient-data", homes[1].GetProperty("status").GetString());
        Assert.Equal(JsonValueKind.Null, homes[1].GetProperty("runningKw").ValueKind);
    }

    [Fact]
    public void Identify_LeavesOutEventsAndTheirRebound()
    {
        Import("events", "event,home,start,end", Enumerable.Range(10, 8).Select(
            day => $"e{day},a,2025-01-{day}T06:00Z,2025-01-{day}T09:00Z"));
        Assert.Equal(28 - 8 * 6 / 24, Json("identify --method paper").GetProperty(
            "homes")[0].GetProperty("quality").GetProperty("days").GetInt32());
    }

    [Fact]
    public void Forecast_KeepsAModelForEachMethod()
    {
        const string Forecast = "forecast --start 2026-01-10T12:00 --duration 30m --temperature 5";
        Json("identify --method paper");
        Assert.Contains("no auto model", Run(Forecast).Error);
        Json("identify");
        Assert.DoesNotContain("no auto model", Run(Forecast).Error);

        // Eq. 22 with the published parameters: 0.88 × 2 kW × 1.302 / 2.819.
        Assert.Equal(0.813, Json($"{Forecast} --model paper").GetProperty("reductionKw").GetProperty("mean").GetDouble(), 0.03);
    }

    [Theory]
    [InlineData("forecast --start 2026-01-10T12:00 --duration 1h", "--temperature")]
    [InlineData("forecast --start 2025-01-10T12:00 --duration 1h --temperature NaN", "out of range")]
    [InlineData("forecast --start 2025-01-10T12:00 --duration 1h --homes FILE", "stranger")]
    [InlineData("export heating-load --from 2025-01-10T00:00 --to 2025-03-01T00:00 --out FILE", "does not cover")]
    [InlineData("export heating-load --out FILE", "--from")]
    public void BadRequest_NamesTheCause(string command, string expected)
    {
        Json("identify --method paper");
        _files.Write("a\nstranger\n", "file");
        var (code, _, error) = Run(command);
        Assert.Equal(2, code);
        Assert.Contains(expected, error);
    }

    [Fact]
    public void HeatingLoad_IsTheExpectedLoadOfEachHour()
    {
        Json("identify");
        Assert.Contains("left out: b", Run("export heating-load --from 2025-01-19T12:00 --to 2025-01-20T12:00 --out FILE").Error);
        var kw = File.ReadLines(_files.PathOf("file")).Skip(1)
            .Select(line => double.Parse(line.Split(',')[2], CultureInfo.InvariantCulture)).ToList();
        Assert.Equal(24, kw.Count);
        Assert.Equal(2 * 1.302 / 2.819, kw.Average(), 0.1);
    }

    private void Import(string kind, string header, IEnumerable<string> rows)
    {
        _files.Write(string.Join('\n', [header, .. rows]), "file");
        Json($"import {kind} FILE");
    }

    private JsonElement Json(string command)
    {
        var (code, output, error) = Run($"{command} --json");
        Assert.True(code == 0, error);
        return JsonElement.Parse(output);
    }

    private (int Code, string Output, string Error) Run(string command)
    {
        var args = command.Split(' ').Select(arg => arg == "FILE" ? _files.PathOf("file") : arg);
        return CommandRunner.Capture([.. args, "--store", _files.PathOf("store.db")]);
    }
}
