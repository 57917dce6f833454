using System.CommandLine;
using System.Text.Json;
using Hearthflex.Cli;
using Hearthflex.Server.Views;
using Hearthflex.Server.WebConsole.Parts;

namespace Hearthflex.Tests.Problems;

public sealed class WordingTests
{
    private static readonly Instant Time = Instant.FromUtc(2026, 12, 11, 2, 15);
    private static readonly ConsoleWording Page = new(DateTimeZoneProviders.Tzdb["America/New_York"]);
    private static readonly Problem NoWeather = $"No weather at {Time}. Add {Remedy.ImportWeather}, or give {Input.Temperature}.";

    [Fact]
    public void Problem_IsWordedInEachFrontEndsTerms()
    {
        Assert.Equal(
            "No weather at 2026-12-11T02:15:00Z. Add 'hearthflex import weather FILE', or give --temperature.",
            NoWeather.OnCommandLine());
        Assert.Equal(
            "No weather at 2026-12-11T02:15:00Z. Add POST /api/v1/weather, or give 'temperatureC'.",
            ApiWording.Instance.Say(NoWeather));
        Assert.Equal(
            "No weather at 10 Dec 2026 21:15. Add a weather file under Import, or give a steady temperature.", Page.Say(
                NoWeather));
        Assert.Equal(
            "No weather at 2026-12-11T02:15:00Z. Add an import of weather, or give a steady temperature.",
            new InputException(NoWeather).Message);
    }

    [Fact]
    public void UsersOwnText_IsNeverReworded()
    {
        var cell = "--zone 2026-12-11T02:15:00Z";
        Assert.Equal($"'{cell}' needs “Dates: day first”.", Page.Say($"'{cell}' needs {Input.Dates:dmy}."));
    }

    [Fact]
    public void Term_IsCapitalisedWhereItOpensASentence() =>
        Assert.Equal("None. The Events page has them.", Page.Say($"None. {Remedy.ListEvents} has them."));

    [Fact]
    public void StoredProblem_KeepsItsCodeAndValues()
    {
        Problem problem = $"a.csv: {NoWeather.As(ProblemCode.NoWeather)} Or {Input.Stamp:start}.";
        Assert.Equal(ProblemCode.NoWeather, problem.Code);
        Assert.Equal(problem, JsonSerializer.Deserialize<Problem>(JsonSerializer.Serialize(problem)));
        Assert.Equal(problem, ProblemJson.FromColumn(ProblemJson.ToColumn(problem)));
    }

    [Fact]
    public void ReleasedStoresText_LoadsAsItIs()
    {
        Assert.Equal(["Give --zone."], Page.Say(JsonSerializer.Deserialize<Problem[]>("""["Give --zone."]""")!));
        Assert.Equal("{a}.csv is empty.", Page.Say(ProblemJson.FromColumn("{a}.csv is empty.")));
    }

    [Fact]
    public void CommandLine_HasEveryFlagThatItNames()
    {
        static IEnumerable<string> Flags(Command command) =>
            command.Options.Select(option => option.Name).Concat(command.Subcommands.SelectMany(Flags));
        var named = Enum.GetValues<Input>().Select(input => ((Problem)$"{input}").OnCommandLine().Split(' ')[0]);
        Assert.Empty(named.Except(Flags(App.Root())));
    }

    [Fact]
    public void CommandLine_TakesEveryCommandThatItNames()
    {
        Term[] terms =
        [
            .. Enum.GetValues<Remedy>().Select(remedy => new Term(remedy)),
            new(Remedy.Identify, "paper"),
            new(Remedy.FitThermal, "paper"),
        ];
        Assert.All(terms, term =>
        {
            var words = ((Problem)$"{term}").OnCommandLine().Trim('\'').Split(' ')[1..];
            var parsed = App.Root().Parse(words);
            Assert.Empty(parsed.UnmatchedTokens);
            Assert.NotSame(parsed.RootCommandResult, parsed.CommandResult);
        });
    }
}
