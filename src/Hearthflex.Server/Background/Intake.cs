using Hearthflex.Formats.Tables;
using Hearthflex.Server.Hosting;
using Hearthflex.Server.Nodes;
using Hearthflex.Storage;
using Hearthflex.Workflows.Importing;

namespace Hearthflex.Server.Background;

/// <summary>Imports a file, and tells whatever depends on it.</summary>
internal sealed class Intake(Store store, Notifications notifications, ServerMetrics metrics)
{
    public ImportResult Import(DataKind kind, string file, ImportOptions options, CancellationToken cancellation) =>
        Import(kind, file, options, null, cancellation);

    public ImportResult Import(
        DataKind kind, string file, ImportOptions options, Action<double>? progress, CancellationToken cancellation)
    {
        var result = Workflows.Importing.Import.Run(store, kind, [file], options, progress, cancellation);
        metrics.Readings.Add(result.Readings, new KeyValuePair<string, object?>("kind", $"{kind}"));
        notifications.Announce(News.DataImported);
        if (kind == DataKind.Homes)
        {
            notifications.Announce(News.HomesChanged);
        }

        return result;
    }
}
