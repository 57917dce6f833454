using System.Text;
using System.Text.Json;

namespace Hearthflex.Tests.Cli;

/// <summary>
/// Home a loses 0.15 kW/K, holds 1.5 kWh/K and cools with 3 kW. Its log has run times and outdoor temperatures; there is no
/// weather.
/// </summary>
public sealed class ThermalCommandTests : IDisposable
{
    private const string Shed = "thermal shed --start 2025-07-15T01:00 --duration 1h";
    private readonly CommandRunner _app = new();

    public ThermalCommandTests()
    {
        var log = new StringBuilder("home,time,mode,setpoint_c,indoor_c,outdoor_c,runtime_s\n");
        var (indoorC, isOn, noise) = (24.0, false, new Random(1));
        for (var step = 0; step < 20 * 288; step++)
        {
            var time = Instant.FromUtc(2025, 7, 1, 0, 0) + Duration.FromMinutes(5 * step);
            var (outdoorC, setpointC) =
                (32 + 3 * Math.Sin(step / 45.84) + 2 * Math.Sin(step / 200.0), step % 288 is >= 108 and < 204 ? 27 : 24);
            isOn = indoorC > setpointC + (isOn ? -0.5 : 0.5);
            log.Append($"a,{time},cool,{setpointC},{indoorC:F3},{outdoorC:F2},{(isOn ? 300 : 0)}\n");
            indoorC += (0.15 * (outdoorC - indoorC) - (isOn ? 3 : 0)) / 1.5 / 12 + 0.01 * (noise.NextDouble() - 0.5);
        }

        _app.Import("thermostat", log.ToString());
    }

    public void Dispose() => _app.Dispose();

    [Fact]
    public void Fit_WithRunTimesAlone_AsksForTheRatedPower()
    {
        Assert.Contains("rated_kw", _app.Text("thermal fit"));
        Assert.Contains("thermal fit", _app.Refusal($"{Shed} --setpoint-change 2K"));
    }

    [Fact]
    public void Fit_RecoversTheHomeFromTheDaysGiven()
    {
        var cooling = Fit("--to 2025-07-15 --report @fit.html").GetProperty("homes")[0].GetProperty("cooling");
        Assert.Equal(14, cooling.GetProperty("days").GetDouble(), 0.2);
        Assert.Equal(0.15, Mean(cooling, "heatTransferKwPerK"), 0.02);
        Assert.Contains("Setpoints on weekdays", File.ReadAllText(_app.Files.PathOf("fit.html")));
        Assert.Contains("Widen", _app.Refusal("thermal fit --from 2026-01-01"));
    }

    [Fact]
    public void Validate_TestsEachSetbackOfTheDaysGiven()
    {
        Fit("--to 2025-07-15");
        var first = _app.Json("thermal validate --from 2025-07-15 --report @test.html").GetProperty("afterShed")[0];
        Assert.Equal(6, first.GetProperty("errorK").GetProperty("count").GetInt32());
        Assert.InRange(first.GetProperty("rmseK").GetDouble(), 0, 0.1);
        Assert.Contains("After a recovery", _app.Text("thermal validate"));
    }

    [Fact]
    public void Shed_StopsTheLoadThatHoldsTheRoom()
    {
        Fit();
        double Reduction(string options) => Mean(_app.Json($"{Shed} --temperature 34 {options}"), "reductionKw");
        var obeyed = Reduction("--setpoint-change 2K --report @shed.html");
        Assert.Equal(0.15 * (34 - 24), obeyed, 0.2);
        Assert.Equal(obeyed, Reduction("--setpoint-change +3.6F"), 0.001);
        Assert.Equal(obeyed / 2, Reduction("--setpoint-change 2C --success-rate 0.5"), 0.1);
        Assert.Contains("stay off to the end", _app.Text($"{Shed} --setpoint-change 2K --pre-cool 1K"));
    }

    [Fact]
    public void Shed_NeverReboundsBeyondTheRatedPower()
    {
        Fit();
        Assert.InRange(
            _app.Json($"{Shed} --setpoint-change 2K").GetProperty("reboundPeakKw").GetProperty("p90").GetDouble(), 1.5, 3.001);
    }

    [Fact]
    public void Forecast_WithoutWeather_TakesTheLogsOwn()
    {
        Fit();
        const string Forecast = "forecast --duration 30m --start";
        Assert.Equal(1, _app.Json($"{Forecast} 2025-07-15T01:00").GetProperty("counts").GetProperty("thermal").GetInt32());
        Assert.Contains("--temperature", _app.Refusal($"{Forecast} 2026-07-15T01:00"));
    }

    [Fact]
    public void Shed_TakesTheFlexibilityOfAForecast()
    {
        Fit();
        Assert.Equal(2, _app.Json($"{Shed} --flexibility medium").GetProperty("setpointChangeK").GetDouble());
        var beyond = _app.Json($"{Shed} --flexibility low --setpoint-change 2K");
        Assert.Equal(2, beyond.GetProperty("setpointChangeK").GetDouble());
        Assert.Contains("exceeds the 1 K", beyond.GetProperty("warnings").GetRawText());
    }

    [Theory]
    [InlineData("00:30-01:30", true)]
    [InlineData("12:00-14:00", false)]
    public void Shed_WarnsOfLocksInItsWay(string hours, bool warns)
    {
        Fit();
        _app.Import("homes", $"home,lock_hours\na,{hours}");
        var warnings = _app.Json($"{Shed} --setpoint-change 2K").GetProperty("warnings").GetRawText();
        Assert.Equal(warns, warnings.Contains("standing locks", StringComparison.Ordinal));
    }

    [Theory]
    [InlineData(Shed, "Give --setpoint-change")]
    [InlineData(Shed + " --setpoint-change 4", "with its unit")]
    [InlineData(Shed + " --setpoint-change -2K", "sheds nothing")]
    [InlineData(Shed + " --setpoint-change 40K", "out of range")]
    [InlineData(Shed + " --setpoint-change 2K --prepare-for 2h", "Add --prepare")]
    [InlineData("thermal shed --start 2026-07-15T01:00 --duration 1h --setpoint-change 2K", "--temperature")]
    public void Shed_RefusesWhatMakesNoSense(string command, string expected)
    {
        Fit();
        Assert.Contains(expected, _app.Refusal(command));
    }

    [Fact]
    public void Study_RunsThePapersGrid()
    {
        Fit();
        var study = _app.Json("thermal study --weekday 2025-07-09 --report @study.html");
        Assert.Equal(3 * 4 * 4, study.GetProperty("runs").GetArrayLength());
        Assert.Equal("2025-07-09", study.GetProperty("weekday").GetString());
        Assert.Contains("D: 4 °F at 15:00", _app.Text("thermal study"));
    }

    private static double Mean(JsonElement result, string key) => result.GetProperty(key).GetProperty("mean").GetDouble();

    private JsonElement Fit(string options = "")
    {
        _app.Import("homes", "home,rated_kw\na,3");
        return _app.Json($"thermal fit {options}");
    }
}
