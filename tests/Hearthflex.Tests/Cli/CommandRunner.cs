using System.Text.Json;
using Hearthflex.Cli;

namespace Hearthflex.Tests.Cli;

/// <summary>Runs commands on a store of its own. A word that starts with @ names a file beside it.</summary>
internal sealed class CommandRunner : IDisposable
{
    public Scratch Files { get; } = new();

    /// <summary>Another store than the file beside the others.</summary>
    public string? Store { get; set; }

    public static (int Code, string Output, string Error) Capture(string[] args)
    {
        using StringWriter output = new(), error = new();
        var code = App.Run(args, output, error, TestContext.Current.CancellationToken);
        return (code, output.ToString(), error.ToString());
    }

    public JsonElement Import(string kind, string text, string options = "")
    {
        Files.Write(text, "file");
        return Json($"import {kind} @file {options}");
    }

    public JsonElement Json(string command) => JsonElement.Parse(Text($"{command} --json"));

    public string Text(string command)
    {
        var (code, output, error) = Run(command);
        Assert.True(code == 0, error);
        return output;
    }

    /// <summary>The message of a command that must end as bad input.</summary>
    public string Refusal(string command)
    {
        var (code, _, error) = Run(command);
        Assert.True(code == 2, $"Exit code {code}. {error}");
        return error;
    }

    public void Dispose() => Files.Dispose();

    public (int Code, string Output, string Error) Run(string command)
    {
        var args = command.Split(' ', StringSplitOptions.RemoveEmptyEntries)
            .Select(arg => arg is ['@', .. var name] ? Files.PathOf(name) : arg);
        return Capture([.. args, "--store", Store ?? Files.PathOf("store.db")]);
    }
}
