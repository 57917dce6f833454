using System.CommandLine;

namespace Hearthflex.Cli.Shell;

/// <summary>A command that does something, as opposed to one that only groups others.</summary>
/// <param name="example">Shown in its help, after "hearthflex".</param>
internal sealed class Verb(string name, string description, string example, Action<Invocation> run) : Command(name, description)
{
    public string Example => example;

    /// <summary>Lets a group of options stand among the others in a collection initializer.</summary>
    public void Add(IEnumerable<Option> options)
    {
        foreach (var option in options)
        {
            Add(option);
        }
    }

    public void Run(Invocation invocation) => run(invocation);
}
