using Hearthflex.Formats;
using Hearthflex.Formats.Tables;
using Hearthflex.Storage;

namespace Hearthflex.Workflows.Importing;

internal static class HolidayImport
{
    public static ImportResult Run(Store store, IReadOnlyList<string> files, ImportOptions options)
    {
        var holidays = store.Settings.Holidays.ToHashSet();
        var named = new HashSet<LocalDate>();
        foreach (var file in files)
        {
            var rows = HolidayFile.Read(file, options) is { Count: > 0 } some ? some : throw Import.NoRows(file);
            foreach (var (date, isHoliday) in rows)
            {
                named.Add(date);
                _ = isHoliday ? holidays.Add(date) : holidays.Remove(date);
            }
        }

        store.Settings.Holidays = holidays;
        return new ImportResult(0, named.Count, []);
    }
}
