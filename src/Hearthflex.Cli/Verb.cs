using System.CommandLine;

namespace Hearthflex.Cli;

/// <summary>A command that does something, as opposed to one that only groups others.</summary>
/// <param name="example">Shown in its help, after "hearthflex".</param>
internal sealed class Verb(string name, string description, string example, Action<Invocation> run) : Command(name, description)
{
    public string Example => example;

    public void Run(Invocation invocation) => run(invocation);
}
