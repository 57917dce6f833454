using System.CommandLine;
using Hearthflex.Storage;
using Hearthflex.Storage.Engines;
using Spectre.Console;

namespace Hearthflex.Cli.Shell;

/// <summary>One run of a command: its options, store and output.</summary>
internal sealed class Invocation(
    ParseResult parsed, TextWriter output, TextWriter error, CancellationToken cancellation) : IDisposable
{
    private Store? _store;

    public CancellationToken Cancellation => cancellation;

    public Wording Wording { get; } = CommandLineWording.Instance;

    public string? Group => Get(SharedOptions.Group);

    public DateTimeZone? GivenZone { get; } = parsed.GetValue(SharedOptions.Zone) is { } zone ? Parsers.Zone(zone) : null;

    /// <summary>The zone given, else that of the store if one has been opened, else UTC.</summary>
    public DateTimeZone Zone => GivenZone ?? _store?.Settings.Zone ?? DateTimeZone.Utc;

    /// <summary>May hold a password: show <see cref="Store.Name"/> instead.</summary>
    public string StoreLocation =>
        Get(SharedOptions.Store)
            ?? (Environment.GetEnvironmentVariable("HEARTHFLEX_STORE") is { Length: > 0 } set ? set : "hearthflex.db");

    private bool StoreMayExist => Database.IsUrl(StoreLocation) || File.Exists(StoreLocation);

    public T? Get<T>(Option<T> option) => parsed.GetValue(option);

    public T? Get<T>(Argument<T> argument) => parsed.GetValue(argument);

    /// <summary>Opens the store, which must exist, until the end of the run.</summary>
    public Store OpenStore() => _store ??= Store.Open(StoreLocation);

    /// <summary>For commands that can do without a store.</summary>
    public Store? OpenStoreIfAny() => Get(SharedOptions.Store) is null && !StoreMayExist ? _store : OpenOrCreateStore();

    /// <summary>For commands that must not create one.</summary>
    public Store? OpenStoreIfItExists() => StoreMayExist ? OpenStore() : null;

    public Store OpenOrCreateStore() => _store ??= Store.OpenOrCreate(StoreLocation);

    /// <summary>Prints <paramref name="result"/> under --json, and otherwise calls <paramref name="show"/>.</summary>
    public void Print(object result, Action<IAnsiConsole> show, ReportFile? report = null)
    {
        if (Get(SharedOptions.Json))
        {
            output.WriteLine(JsonOutput.Serialize(result));
        }
        else
        {
            show(Terminal.On(output));
            if (report is not null)
            {
                output.WriteLine($"{Environment.NewLine}Report: {Terminal.Printable(report.FullPath)}");
            }
        }
    }

    /// <param name="reason">A sentence on why the command cannot be narrowed.</param>
    public void RefuseGroup(string reason)
    {
        if (Group is not null)
        {
            throw new InputException($"{reason} Leave out --group.");
        }
    }

    /// <summary>For an argument that takes any number of files, among which a mistyped option would land.</summary>
    public string[] Files(Argument<string[]> argument)
    {
        var files = Get(argument)!;
        return Array.Find(files, file => file.StartsWith("--", StringComparison.Ordinal)) is { } unknown
            ? throw new InputException(
                $"The option '{unknown}' is not known. See 'hearthflex {parsed.CommandResult.Command.Name} --help'.")
            : files;
    }

    public void Warn(IEnumerable<string> warnings)
    {
        foreach (var warning in warnings)
        {
            Warn(warning);
        }
    }

    public void Warn(IEnumerable<Problem> warnings) => Warn(Wording.Say(warnings));

    public void Warn(string warning) => error.WriteLine($"warning: {Terminal.Printable(warning)}");

    /// <summary>Runs work that reports the share it has done, 0 to 1, with a bar if standard error is a terminal.</summary>
    public T WithProgress<T>(string title, Func<Action<double>, T> work) => !Terminal.IsInteractive(error)
        ? work(_ => { })
        : Terminal.On(error).Progress().AutoClear(true).Start(context =>
        {
            var task = context.AddTask(Terminal.Escape(title), maxValue: 1);
            return work(share => task.Value = share);
        });

    public void Dispose() => _store?.Dispose();
}
