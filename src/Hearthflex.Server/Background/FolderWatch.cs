using Hearthflex.Formats.Tables;
using Hearthflex.Server.Access;
using Hearthflex.Server.Hosting;
using Hearthflex.Workflows.Importing;

namespace Hearthflex.Server.Background;

/// <summary>Imports the meter files that appear in a folder, and moves each to done/ or, with its reason, to failed/.</summary>
internal sealed class FolderWatch(
    ServerOptions options, Intake intake, IServiceProvider services, ILogger<FolderWatch> logger, ServerMetrics metrics)
    : Loop(new ServerClock(), logger, metrics)
{
    private Dictionary<string, (long Length, DateTime Written)> _seen = [];

    protected override Duration Pause => Duration.FromSeconds(2);

    protected override Task Round(CancellationToken cancellation)
    {
        var files = options.WatchedFolder is { } folder
            ? new DirectoryInfo(folder).GetFiles()
                .Where(file => !file.Name.StartsWith('.') && file.Extension is not (".part" or ".partial" or ".tmp")).ToList()
            : [];
        var before = _seen;
        _seen = files.ToDictionary(file => file.Name, file => (file.Length, file.LastWriteTimeUtc));

        // A file that has changed since the last look is still being written. Later files correct earlier ones.
        foreach (var file in files.Where(file => before.GetValueOrDefault(file.Name) == _seen[file.Name])
            .OrderBy(file => file.LastWriteTimeUtc))
        {
            var name = file.Name;
            try
            {
                var result = intake.Import(DataKind.Meter, file.FullName, new ImportOptions(), cancellation);
                Move(file, "done", options.HostWording.Say(result.Warnings));
                Guard.Audit(services, "watched folder", $"import {name}", $"{result.Readings} readings");
            }
            catch (InputException fault) when (fault.InnerException is not System.Data.Common.DbException)
            {
                Move(file, "failed", [options.HostWording.Say(fault.Problem)]);
                Guard.Audit(services, "watched folder", $"import {name}", "refused");
            }
        }

        return Task.CompletedTask;
    }

    private static void Move(FileInfo file, string folder, List<string> notes)
    {
        var wanted = Path.Combine(file.Directory!.CreateSubdirectory(folder).FullName, file.Name);
        file.MoveTo(
            Enumerable.Range(1, int.MaxValue).Select(n => n == 1 ? wanted : $"{wanted}.{n}").First(path => !File.Exists(path)));
        if (notes.Count > 0)
        {
            File.WriteAllLines($"{file.FullName}.txt", notes);
        }
    }
}
