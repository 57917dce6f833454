using System.CommandLine;
using System.Text.Json;
using Hearthflex.Cli;
using Hearthflex.Cli.Shell;

namespace Hearthflex.Tests.Promises;

public sealed class CommandLineTests
{
    [Fact]
    public void CommandsOptionsAndArguments_AreThosePromised() =>
        Pin.Check("commands.txt", CommandTree.All().SelectMany(one => Lines(one.Path, one.Command)));

    [Fact]
    public void JsonKeys_AreThosePromised()
    {
        using var tour = new Tour();
        tour.FillStore();
        tour.ReadStore();
        tour.RunTheRest();
        var verbs = CommandTree.All().Where(one => one.Command is Verb).Select(one => one.Path).ToList();
        string VerbOf(string command) => verbs.Single(verb => $"hearthflex {command} ".StartsWith($"{verb} ", StringComparison.Ordinal));
        var answers = tour.Answers.ToLookup(one => VerbOf(one.Command), one => one.Json);

        Assert.All(verbs, verb => Assert.True(answers.Contains(verb), $"Add '{verb}' to the {nameof(Tour)}."));
        Pin.Check("json-keys.txt", verbs.SelectMany(verb => answers[verb].SelectMany(json => KeyPaths($"{verb}: ", json))));
    }

    [Fact]
    public void Help_OfEveryCommandEndsOnAnExampleThatParses() => Assert.All(CommandTree.All(), one =>
    {
        using var output = new StringWriter();
        string[] args = [.. one.Path.Split(' ').Skip(1), "--help"];
        Assert.Equal(0, App.Run(args, output, TextWriter.Null, TestContext.Current.CancellationToken));
        var example = output.ToString().Split("Example:")[1].Trim();
        Assert.StartsWith(one.Path, example);

        var parsed = App.Root().Parse(example.Split(' ')[1..]);
        Assert.Empty(parsed.Errors);
        Assert.IsType<Verb>(parsed.CommandResult.Command);

        // An argument that takes any number of files would swallow an unknown option.
        Assert.DoesNotContain(parsed.Tokens, token => token.Type == System.CommandLine.Parsing.TokenType.Argument
            && token.Value.StartsWith("--", StringComparison.Ordinal));
    });

    private static IEnumerable<string> Lines(string path, Command command)
    {
        yield return path;
        foreach (var (place, argument) in command.Arguments.Index())
        {
            var line = $"{path}: argument {place + 1} {argument.Name}";
            yield return $"{line} {Arity(argument.Arity)}";
            foreach (var choice in Choices(argument.ValueType))
            {
                yield return $"{line} = {choice}";
            }
        }

        foreach (var option in command.Options)
        {
            foreach (var name in option.Aliases.Prepend(option.Name))
            {
                yield return $"{path}: {name} {Arity(option.Arity)}{(option.Required ? " required" : "")}";
            }

            foreach (var choice in Choices(option.ValueType))
            {
                yield return $"{path}: {option.Name} = {choice}";
            }
        }
    }

    private static string Arity(ArgumentArity arity) =>
        $"({arity.MinimumNumberOfValues}..{(arity.MaximumNumberOfValues > 1 ? "n" : arity.MaximumNumberOfValues)})";

    private static IEnumerable<string> Choices(Type type) => Nullable.GetUnderlyingType(type) is { IsEnum: true } choices
        ? Enum.GetNames(choices).Select(JsonNamingPolicy.KebabCaseLower.ConvertName)
        : [];

    private static IEnumerable<string> KeyPaths(string path, JsonElement json) => json.ValueKind switch
    {
        JsonValueKind.Object => json.EnumerateObject()
            .SelectMany(key => KeyPaths($"{path}.{key.Name}", key.Value).Prepend($"{path}.{key.Name}")),
        JsonValueKind.Array => json.EnumerateArray().SelectMany(item => KeyPaths($"{path}[]", item)),
        _ => [],
    };
}
