using System.CommandLine;
using Hearthflex.Cli.Output;
using Hearthflex.Cli.Shell;
using Hearthflex.Formats.Tables;
using Hearthflex.Planning;
using Hearthflex.Workflows.Events;
using Hearthflex.Workflows.Operating;
using Spectre.Console;
using Command = System.CommandLine.Command;

namespace Hearthflex.Cli.Commands;

internal static class EventsCommand
{
    private static Instant Now => SystemClock.Instance.GetCurrentInstant();

    public static Command Create()
    {
        var id = new Argument<string>("EVENT") { Description = "The event's id" };
        var block = BlockFile.Option();
        var report = ReportFile.Option();
        return new Command("events", "List, show, approve or cancel planned and imported events.")
        {
            new Verb("list", "List the events, in order of start.", "events list --group feeder-7", List),
            new Verb("show", "Show an event as it was planned.", "events show 20250217-1700 --report event.html",
                Show) { id, block, report },
            new Verb("approve", "Have a server send an event's commands.", "events approve 20250217-1700", Approve) { id },
            new Verb("cancel", "Cancel an event that has not finished.", "events cancel 20250217-1700", Cancel) { id },
        };

        void Show(Invocation run) => new EventOutput(run, BlockFile.Given(run.Get(block)), ReportFile.Given(run.Get(report)))
            .Write(StoredEvents.Review(run.OpenStore(), run.Get(id)!, Now));

        void Approve(Invocation run)
        {
            var name = run.Get(id)!;
            var store = run.OpenStore();
            Approval.ByPerson(store, name, Now);
            var heading = store.Events.Headings(name)[0];
            run.Print(
                new { Event = name, heading.Origin, Stage = heading.StageAt(Now) },
                console => console.WriteLine(
                    $"Event {Terminal.Printable(name)} is approved. A server that runs on this store sends its commands."));
        }

        void Cancel(Invocation run)
        {
            var name = run.Get(id)!;
            var store = run.OpenStore();
            StoredEvents.CheckCancellable(store, name, Now);
            var changed = StoredEvents.Cancel(store, name);
            var outcome = changed ? "is cancelled, and its homes are free" : "was already cancelled";
            run.Print(
                new { Event = name, Status = EventStatus.Cancelled, Stage = Stage.Cancelled, Changed = changed },
                console => console.WriteLine($"Event {Terminal.Printable(name)} {outcome}."));
        }
    }

    private static void List(Invocation run)
    {
        var store = run.OpenStore();
        var events = StoredEvents.List(store, run.Group)
            .Select(one => one with { Stage = store.Events.Headings(one.Event.Id)[0].StageAt(Now) }).ToList();
        var rows = events.Select(one => new
        {
            Event = one.Event.Id,
            one.Event.Status,
            one.Stage,
            one.Origin,
            one.Event.Window.Start,
            one.Event.Window.End,
            one.Event.Direction,
            one.TreatedHomes,
            one.Plan?.PromisedKw,
            one.Plan?.PromisedReboundKw,
        });
        run.Print(new { Events = rows }, console => Tabulate(console, events, run.Zone));
    }

    private static void Tabulate(IAnsiConsole console, List<EventDetails> events, DateTimeZone zone)
    {
        if (events.Count == 0)
        {
            console.WriteLine("There are no events. Make one with 'hearthflex plan', or import some.");
            return;
        }

        var table = new Spectre.Console.Table().Border(TableBorder.Simple)
            .AddColumns("Event", "Origin", "Stage", $"Start ({zone.Id})");
        table.AddColumns(
            [.. ((string[])["Minutes", "Homes", "Promised kW"]).Select(name => new TableColumn(name).RightAligned())]);
        foreach (var one in events)
        {
            var window = one.Event.Window;
            table.AddRow(
                Terminal.Escape(one.Event.Id), TableWriter.Name(one.Origin), TableWriter.Name(one.Stage!.Value),
                $"{window.Start.InZone(zone):uuuu-MM-dd HH:mm}", $"{window.Duration.TotalMinutes:N0}", $"{one.TreatedHomes:N0}",
                $"{one.Plan?.PromisedKw:N1}");
        }

        console.Write(table);
    }
}
