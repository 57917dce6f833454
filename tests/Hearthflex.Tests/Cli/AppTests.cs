using System.Text.Json;
using Hearthflex.Cli;
using Hearthflex.Cli.Shell;
using Hearthflex.Planning;

namespace Hearthflex.Tests.Cli;

public sealed class AppTests : IDisposable
{
    private const string Meter = "home,time,kwh\n[a],2025-01-06T00:00Z,1\n[a],2025-01-06T01:00Z,2\n[a],2025-01-06T03:00Z,1\n";

    private readonly Scratch _files = new();

    public void Dispose() => _files.Dispose();

    private (int Code, string Output, string Error) Run(params string[] args)
    {
        return CommandRunner.Capture([.. args, "--store", _files.PathOf("store.db")]);
    }

    [Fact]
    public void Json_StandsAloneOnStandardOutput()
    {
        var (code, output, error) = Run("import", "meter", _files.Write(Meter), "--json");
        var json = JsonElement.Parse(output);
        Assert.Equal((0, 1, 3), (code, json.GetProperty("homes").GetInt32(), json.GetProperty("readings").GetInt32()));
        Assert.Equal(1, json.GetProperty("warnings").GetArrayLength());
        Assert.Contains("gaps", error);
    }

    [Fact]
    public void Errors_ShowNoControlCharacters() =>
        Assert.Contains("'\uFFFD[2J'", Run("import", "homes", _files.Write("home\n\u001b[2J\n")).Error);

    [Fact]
    public void Json_IsRoundedAndHasNoNaN() => Assert.Equal(
        """{"someKw":0.3333,"none":null,"way":"increase","at":"1970-01-01T00:00:00Z"}""",
        string.Concat(
            JsonOutput.Serialize(new { SomeKw = 1 / 3.0, None = float.NaN, Way = Direction.Increase, At = NodaConstants.UnixEpoch })
            .Where(c => !char.IsWhiteSpace(c))));

    [Theory]
    [InlineData("nonsense")]
    [InlineData("import")]
    [InlineData("import gas a.csv")]
    [InlineData("import meter missing.csv --json")]
    [InlineData("import meter a.csv --unit joule")]
    [InlineData("import meter a.csv --zone Mars")]
    [InlineData("export meter --out a.csv")]
    public void BadUsage_ExitsWithTwo(string line)
    {
        var (code, output, error) = Run(line.Split(' '));
        Assert.Equal((2, ""), (code, output));
        Assert.StartsWith("error: ", error);
    }

    [Fact]
    public void Help_EndsOnAnExample() =>
        Assert.Contains("  hearthflex import meter readings.csv", Run("import", "--help").Output);

    [Fact]
    public void Interrupt_KeepsNothing()
    {
        string[] args = ["import", "homes", _files.Write("home\na\n"), "--store", _files.PathOf("store.db")];
        Assert.Equal(1, App.Run(args, TextWriter.Null, TextWriter.Null, new CancellationToken(canceled: true)));
        Assert.Contains("Wrote 0 rows", Run("export", "homes", "--out", _files.PathOf("homes.csv")).Output);
    }

    [Fact]
    public void Export_DoesNotOverwriteTheStore()
    {
        Run("import", "meter", _files.Write(Meter));
        Assert.Equal(2, Run("export", "meter", "--out", _files.PathOf("store.db")).Code);
    }

    [Fact]
    public void Parsers_ReadDurationsAndLocalTimes()
    {
        var zurich = Parsers.Zone("europe/zurich");
        Assert.Equal(Duration.FromMinutes(90), Parsers.Duration("1h30m"));
        Assert.Throws<InputException>(() => Parsers.Duration("90"));
        Assert.Equal(Instant.FromUtc(2025, 7, 1, 15, 0), Parsers.Time("2025-07-01T17:00", zurich));
        Assert.Contains("+02:00", Assert.Throws<InputException>(() => Parsers.Time("2024-10-27T02:30", zurich)).Message);
    }
}
