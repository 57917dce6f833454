using Hearthflex.Formats;
using Hearthflex.Formats.Tables;
using Hearthflex.Homes;
using Hearthflex.Storage;

namespace Hearthflex.Workflows.Importing;

internal static class HomesImport
{
    public static ImportResult Run(Store store, IReadOnlyList<string> files, ImportOptions options)
    {
        var ids = new HashSet<string>();
        var warnings = new List<string>();
        foreach (var file in files)
        {
            using var table = new Table(file, options, "home", "home_id");
            List<Home> homes = [];

            // Held until the import ends, lest it undo an opt-out that was made after the home was read.
            store.Transaction(Subject.Homes, () => homes = [.. HomesFile.Read(table, options.Zone, Finder(store))]);
            if (homes.Count == 0)
            {
                throw Import.NoRows(file);
            }

            homes.RemoveAll(home => options.Group is { } group && !home.Groups.Contains(group));
            store.Homes.Save(homes);
            ids.UnionWith(homes.Select(home => home.Id));
            warnings.AddRange(Import.UnknownColumns(table, [.. HomesFile.Header, "home_id"]));
        }

        return new ImportResult(ids.Count, 0, warnings);
    }

    /// <summary>Looks homes up one by one, until the file proves long enough to load them all.</summary>
    private static Func<string, Home?> Finder(Store store)
    {
        var asked = 0;
        var all = new Lazy<Dictionary<string, Home>>(() => store.Homes.All().ToDictionary(home => home.Id));
        return id => ++asked <= 200 ? store.Homes.Find(id) : all.Value.GetValueOrDefault(id);
    }
}
