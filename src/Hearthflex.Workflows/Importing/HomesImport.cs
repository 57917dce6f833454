using Hearthflex.Formats;
using Hearthflex.Formats.Tables;
using Hearthflex.Homes;
using Hearthflex.Storage;
using Hearthflex.Storage.Engines;
using Hearthflex.Workflows.Enrolling;

namespace Hearthflex.Workflows.Importing;

internal static class HomesImport
{
    public static ImportResult Run(Store store, IReadOnlyList<string> files, ImportOptions options)
    {
        var ids = new HashSet<string>();
        var skipped = new HashSet<string>();
        var warnings = new List<Problem>();
        var devicesBefore = new Dictionary<string, string?>();
        foreach (var file in files)
        {
            using var table = new Table(file, options, "home", "home_id");
            List<Home> homes = [];
            var find = Finder(store);
            Home? Find(string id)
            {
                var home = find(id);
                devicesBefore.TryAdd(id, home?.Device?.Key);
                return home;
            }

            // Held until the import ends, lest it undo an opt-out that was made after the home was read, or give out
            // a device twice.
            store.Transaction(Subject.Homes, () => homes = [.. HomesFile.Read(table, options.Zone, Find)]);
            if (homes.Count == 0)
            {
                throw Import.NoRows(file);
            }

            homes.RemoveAll(home => options.Group is { } group && !home.Groups.Contains(group));
            skipped.UnionWith(store.Erased.Among(homes.Select(home => home.Id)));
            homes.RemoveAll(home => skipped.Contains(home.Id));
            store.Homes.Save(homes);
            ids.UnionWith(homes.Select(home => home.Id));
            warnings.AddRange(Import.UnknownColumns(table, [.. HomesFile.Header, "home_id"]));
        }

        // Only now, since two homes that swap their devices share one in between.
        var faulty = store.Homes.Among(ids).FindAll(home => DeviceFaults.Of(home) is not null);
        foreach (var home in faulty.Where(home => home.Device?.Key != devicesBefore[home.Id]))
        {
            Enrolment.RefuseUnusableDevice(store, home);
        }

        if (faulty.Count > 0)
        {
            warnings.Add("Homes get no command while their device is also another's, or has a bad protocol or address: "
                + $"{Import.Some(faulty.ConvertAll(home => home.Id))}. Give each its own device, or none.");
        }

        return new ImportResult(ids.Count, 0, [.. warnings, .. ErasedHomes.Warning(skipped)]);
    }

    /// <summary>Looks homes up one by one, until the file proves long enough to load them all.</summary>
    private static Func<string, Home?> Finder(Store store)
    {
        var asked = 0;
        var all = new Lazy<Dictionary<string, Home>>(() => store.Homes.All().ToDictionary(home => home.Id));
        return id => ++asked <= 200 ? store.Homes.Find(id) : all.Value.GetValueOrDefault(id);
    }
}
