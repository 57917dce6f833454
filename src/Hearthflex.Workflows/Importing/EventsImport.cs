using Hearthflex.Formats;
using Hearthflex.Formats.Tables;
using Hearthflex.Planning;
using Hearthflex.Storage;
using Hearthflex.Storage.Engines;

namespace Hearthflex.Workflows.Importing;

internal static class EventsImport
{
    private static readonly string[] Columns = [.. EventsFile.Header, "home_id", "event_id", "date", "start_time", "end_time"];

    public static ImportResult Run(Store store, IReadOnlyList<string> files, ImportOptions options)
    {
        var events = new Dictionary<string, FlexEvent>();
        var warnings = new List<Problem>();
        var assumed = new List<string>();
        Direction Unstated(string id)
        {
            if (options.Directions.Count == 0)
            {
                assumed.Add(id);
                return Direction.Decrease;
            }

            return options.Directions.FirstOrDefault(rule => rule.Matches(id))?.Direction
                ?? throw new InputException(
                    $"Event '{id}' states no direction and matches no {Input.Direction}. Add one for it.");
        }

        foreach (var file in files)
        {
            using var table = new Table(file, options, "home", "home_id");
            var read = EventsFile.Read(table, options.Zone, Unstated);
            if (read.Count == 0)
            {
                throw Import.NoRows(file);
            }

            foreach (var flexEvent in read)
            {
                events[flexEvent.Id] = flexEvent;
            }

            warnings.AddRange(Import.UnknownColumns(table, Columns));
        }

        var homes = events.Values.SelectMany(e => e.Commands.Select(command => command.Home).Concat(e.ControlHomes ?? []))
            .Distinct().ToList();
        var aliases = store.Erased.Among(homes).ToDictionary(home => home, _ => Erasure.NewAlias());
        homes.RemoveAll(aliases.ContainsKey);
        warnings.AddRange(ErasedHomes.Warning(aliases.Keys));
        foreach (var flexEvent in events.Values)
        {
            Save(store, Renamed(flexEvent, aliases));
        }

        if (assumed.Count > 0)
        {
            warnings.Add($"Events that state no direction were taken as decreases: {Import.Some(assumed)}. "
                + $"If any raised consumption, import them again with {Input.Direction:increase}, "
                + $"or for some ids with {Input.Direction:'low-*=increase'} {Input.Direction:decrease}.");
        }

        if (homes.Except(store.Homes.All().Select(home => home.Id)).ToList() is { Count: > 0 } unknown)
        {
            warnings.Add($"The events name homes that the store does not have yet: {Import.Some(unknown)}.");
        }

        return new ImportResult(homes.Count, 0, warnings)
        {
            Events = events.Count,
            From = events.Values.Min(flexEvent => flexEvent.Window.Start),
            Until = events.Values.Max(flexEvent => flexEvent.Window.End),
        };
    }

    // As after an erasure: an event that simply lacked the home would be settled anew, with another total.
    private static FlexEvent Renamed(FlexEvent read, Dictionary<string, string> aliases) => new(
        read.Id,
        read.Window,
        [.. read.Commands.Select(command => command with { Home = aliases.GetValueOrDefault(command.Home, command.Home) })],
        read.ControlHomes?.Select(home => aliases.GetValueOrDefault(home, home)).ToList(),
        read.Status,
        read.Direction,
        read.PrepareFrom);

    private static void Save(Store store, FlexEvent flexEvent)
    {
        if (store.Events.Headings(flexEvent.Id).Count == 0)
        {
            store.Events.Save(flexEvent);
            return;
        }

        // Under this lock nobody cancels the event between the look and the change.
        store.Transaction(Subject.Orders, () =>
        {
            if (store.Events.Headings(flexEvent.Id)[0].Status != EventStatus.Imported)
            {
                throw new InputException(
                    $"Event '{flexEvent.Id}' was planned or cancelled in this store. Give the imported one another id.");
            }

            store.Events.Save(flexEvent);
        });
    }
}
