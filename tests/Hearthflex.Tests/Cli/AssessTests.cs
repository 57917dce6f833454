using System.Text.Json;

namespace Hearthflex.Tests.Cli;

/// <summary>Homes whose load is a known function of the temperature, read hourly for four weeks.</summary>
public sealed class AssessTests : IDisposable
{
    private const string Hostile = "</script><b>";

    private readonly Scratch _files = new();

    public void Dispose() => _files.Dispose();

    private string Report => _files.PathOf("report.html");

    private string Store => _files.PathOf("store.db");

    private static double HeatedKw(double outdoorC) => 0.4 + 0.2 * (18 - outdoorC);

    private (string Meter, string Weather) Files(Func<double, double> kw, double meanC, params string[] homes)
    {
        var random = new Random(1);
        var hours = Enumerable.Range(0, 28 * 24)
            .Select(i => (Time: Instant.FromUtc(2025, 1, 6, 0, 0) + Duration.FromHours(i),
                C: meanC + 6 * Math.Sin(Math.Tau * i / (7 * 24))))
            .ToList();
        var rows =
            homes.SelectMany(home => hours.Select(hour => $"{home},{hour.Time},{kw(hour.C) + 0.1 * random.NextDouble():F3}\n"));
        return (
            _files.Write("home,time,kw\n" + string.Concat(rows)),
            _files.Write("time,temperature_c\n" + string.Concat(hours.Select(hour => $"{hour.Time},{hour.C:F2}\n"))));
    }

    private (int Code, string Output, string Error) Run(params string[] args)
    {
        return CommandRunner.Capture([.. args, "--store", Store]);
    }

    private JsonElement Assess((string Meter, string Weather) files, params string[] options)
    {
        var (code, output, error) =
            Run(["assess", files.Meter, "--weather", files.Weather, "--report", Report, "--json", .. options]);
        Assert.True(code == 0, error);
        return JsonElement.Parse(output);
    }

    private static double ReductionKw(JsonElement json) => json.GetProperty("reductionKw").GetProperty("mean").GetDouble();

    [Fact]
    public void ApplianceMetersAndLocks_AreSaidBelowTheAnswer()
    {
        var (meter, weather) = Files(HeatedKw, meanC: 6, "a", "b", "c");
        var homes = _files.Write("home,meter_covers,lock_hours\na,home,08:00-10:00\n");
        var (_, output, _) =
            Run("assess", meter, "--weather", weather, "--homes-file", homes, "--meter-covers", "appliance", "--report", Report);
        Assert.All([output, File.ReadAllText(Report)], text =>
        {
            Assert.Matches(@"In 2 of 3\shomes, the meter is taken to cover only the appliance", text);
            Assert.Matches(@"In 1 of 3\shomes, standing locks", text);
        });
    }

    [Fact]
    public void Heating_IsAssessedInTheColdWithoutAStore()
    {
        var json = Assess(Files(HeatedKw, meanC: 6, "a", Hostile));

        // The first decile of 6 + 6 sin is 0.3 °C. Each home then heats with 3.6 kW; 88 % obey, 5 minutes of 60 late.
        Assert.Equal(0, json.GetProperty("temperatureC").GetDouble());
        Assert.InRange(ReductionKw(json) / (2 * 3.6 * 0.88 * 55 / 60), 0.8, 1.2);
        Assert.All(json.GetProperty("homes").EnumerateArray(),
            home => Assert.Equal("identified", home.GetProperty("status").GetString()));
        Assert.False(File.Exists(Store));

        var html = File.ReadAllText(Report);
        Assert.Contains($"2 homes can shed {ReductionKw(json):F1}", html);
        Assert.Contains("&lt;/script&gt;&lt;b&gt;", html);
        Assert.DoesNotContain(Hostile, html);
    }

    [Fact]
    public void Cooling_IsAssessedInTheHeat()
    {
        var json = Assess(Files(outdoorC => 0.4 + 0.2 * Math.Max(0, outdoorC - 21), meanC: 26, "a"));
        Assert.Equal(32, json.GetProperty("temperatureC").GetDouble());
        Assert.True(ReductionKw(json) > 1);
        Assert.Contains("was hotter", File.ReadAllText(Report));
    }

    [Fact]
    public void NoIdentifiedHome_StillGetsAReport()
    {
        var json = Assess(Files(_ => 0.4, meanC: 6, "a"));
        Assert.Equal(JsonValueKind.Null, json.GetProperty("reductionKw").ValueKind);
        Assert.Contains("<h1>No electric heating or cooling was found in this home.</h1>", File.ReadAllText(Report));
    }

    [Fact]
    public void PauseBeyondEveryContract_IsSaidToBeImpossible() => Assert.Equal(
        "At 5 °C outdoors, no home can pause for 3 h from 17:00.",
        Assess(Files(HeatedKw, meanC: 6, "a"), "--duration", "3h", "--hour", "17", "--temperature", "5", "--zone", "Asia/Tokyo")
            .GetProperty("summary").GetString());

    [Theory]
    [InlineData(50, 45)]
    [InlineData(35, 30)]
    [InlineData(20, 15)]
    public void PauseOfAnHour_IsShortenedToWhatMostCanBear(int contractMinutes, int minutes)
    {
        var homes = _files.Write($"home,max_block_minutes\na,{contractMinutes}\nb,{contractMinutes}\n");
        var json = Assess(Files(HeatedKw, meanC: 6, "a", "b", "c"), "--homes-file", homes, "--temperature", "8");
        Assert.Contains($"for {minutes} min", json.GetProperty("summary").GetString());
        Assert.Contains("a shorter pause is shown", File.ReadAllText(Report));
    }

    [Fact]
    public void MeterFarBeyondAHome_IsLeftOutAndNamed()
    {
        var (homes, factory) =
            (Files(HeatedKw, meanC: 6, "a", "b"), Files(outdoorC => 30 * HeatedKw(outdoorC), meanC: 6, "factory"));
        Assert.Equal(ReductionKw(Assess(homes)), ReductionKw(Assess(homes, factory.Meter)), 0.001);
        Assert.Contains("Meter factory is left out", File.ReadAllText(Report));
        Assert.True(ReductionKw(Assess(factory)) > 50);
    }

    [Fact]
    public void Headline_IsWhatForecastGives()
    {
        var files = Files(HeatedKw, meanC: 6, "a", Hostile);
        var json = Assess(files, "--duration", "30m", "--temperature", "3");
        Run("import", "meter", files.Meter);
        Run("import", "weather", files.Weather);
        Assert.Equal(0, Run("identify", "--report", Report).Code);
        Assert.Contains("found in 2 of 2 homes", File.ReadAllText(Report));

        var start = json.GetProperty("start").GetString()!;
        var forecast = Run("forecast", "--start", start, "--duration", "30m", "--temperature", "3", "--json", "--report", Report);
        Assert.Equal(ReductionKw(JsonElement.Parse(forecast.Output)), ReductionKw(json), 0.01);
        Assert.Contains("Event forecast", File.ReadAllText(Report));
    }

    [Theory]
    [InlineData("--hour", "24", "0 to 23")]
    [InlineData("--temperature", "NaN", "out of range")]
    [InlineData("--duration", "2d", "5m to 24h")]
    [InlineData("--group", "feeder", "--homes-file")]
    [InlineData("--report", "meter.csv", ".html")]
    [InlineData("--report", "no-such-folder/report.html", "cannot be written")]
    public void BadOption_IsRefusedBeforeAnyFileIsRead(string option, string value, string remedy)
    {
        var (code, _, error) = Run("assess", "absent.csv", "--weather", "absent.csv", option, value);
        Assert.Equal(2, code);
        Assert.Contains(remedy, error);
    }
}
