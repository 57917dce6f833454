using System.Text.Json;
using Hearthflex.Series;
using Hearthflex.Storage;
using Hearthflex.Verification;
using Hearthflex.Workflows.Events;
using Hearthflex.Workflows.Verifying;

namespace Hearthflex.Server.OpenAdr;

/// <summary>An event that is meant for us, with what it asks.</summary>
internal sealed record ReadEvent(VtnEvent Event, VtnProgram Program, List<Slot> Slots, List<Signal> Signals);

/// <summary>Sends the reports that an event asks for, and sends each again when what it rests on has changed.</summary>
internal sealed class Reporter(Store store, VtnClient vtn, string clientName)
{
    private const string Availability = "LOAD_SHED_DELTA_AVAILABLE";

    /// <param name="plans">Those made for this event.</param>
    /// <param name="ahead">The time for which availability can be told.</param>
    /// <returns>What was done, or null if there is nothing new to tell.</returns>
    public async Task<string?> Send(
        ReadEvent read, Descriptor asked, IEnumerable<VtnPlan> plans, Interval ahead, CancellationToken cancellation)
    {
        var type = asked.PayloadType;
        var units = Units(asked);
        var name = $"{type}_{units}";
        var sent = store.Vtn.Report(read.Event.Id, $"{type}_{units}");

        // A plan that was called off promises nothing any more, but what was sent of it is measured.
        var standing = plans.SelectMany(plan => store.Events.Headings(plan.Plan))
            .Where(plan => !plan.IsCalledOff || (plan.WasSent && type != Availability))
            .Select(plan => StoredEvents.Show(store, plan.Id)).ToList();
        var (version, rows) = type == Availability
            ? Available(read, standing, ahead, cancellation)
            : Measured(read, standing, type);
        if (version == sent?.Version || rows.Where(row => double.IsFinite(row.Kw)).ToList() is not { Count: > 0 } known)
        {
            return null;
        }

        VtnInterval Written(Row row) => new(
            row.Id,
            [new Payload(type,
                [JsonSerializer.SerializeToElement(
                    Math.Round(row.Kw * (units == "KW" ? 1 : row.Window.Duration.TotalHours), 3))])],
            Timetable.PeriodOf(row.Window));
        var readingType = type switch
        {
            Availability => "FORECAST",
            "BASELINE" or "DELTA_USAGE" => "ESTIMATED",
            "DEMAND" => "MEAN",
            _ => "SUMMED",
        };
        var report = new VtnReport(
            read.Event.Id,
            clientName,
            name,
            [new Descriptor(type, units, readingType, "REPORT_PAYLOAD_DESCRIPTOR")],
            [new ReportResource("AGGREGATED_REPORT", [.. known.Select(Written)])]);
        var id = await vtn.Save(report, sent?.Id, cancellation);
        store.Vtn.KeepReport(read.Event.Id, name, new SentReport(id, version));
        return $"Sent as report {id}, on {version}.";
    }

    private static string Units(Descriptor asked) => (asked.PayloadType, asked.Units) switch
    {
        (Availability or "DEMAND" or "BASELINE", null or "KW") or ("DELTA_USAGE", "KW") => "KW",
        ("USAGE" or "DELTA_USAGE", null or "KWH") or ("BASELINE", "KWH") => "KWH",
        _ => throw new InputException(
            $"Reports of {asked.PayloadType}{(asked.Units is null ? "" : $" in {asked.Units}")} are not supported."),
    };

    /// <summary>The rows are worked out only when read, as each takes a plan.</summary>
    private (string Version, IEnumerable<Row> Rows) Available(
        ReadEvent read, List<EventDetails> plans, Interval ahead, CancellationToken cancellation)
    {
        double PromisedKw(Interval window) => plans.Where(plan => plan.Event.Window.Overlaps(window))
            .Sum(plan => plan.Plan!.PromisedKw * (Common(plan.Event.Window, window).Duration / window.Duration));
        var near = read.Slots.Where(slot => slot.Window.Start < ahead.End).ToList();
        return (
            $"{near.Count} intervals as of {Instant.FromDateTimeOffset(read.Event.ModificationDateTime)}",
            near.Where(slot => slot.Window.Start >= ahead.Start).Select(slot => new Row(
                slot.Interval.Id, slot.Window,
                PromisedKw(slot.Window)
                    + new SignalPlanner(store, read.Event.Id).MostKw(read.Program, slot.Window, cancellation))));
    }

    private (string Version, IEnumerable<Row> Rows) Measured(ReadEvent read, List<EventDetails> plans, string type)
    {
        var stored = plans.Select(plan => (plan.Event.Id, Latest: store.Verifications.Latest(plan.Event.Id)))
            .Where(each => each.Latest is not null).ToList();
        double Kw(Verified result, Interval window) => type switch
        {
            "BASELINE" => result.BaselineCurveKw.Mean(window),
            "DELTA_USAGE" => result.MeasuredCurveKw.Mean(window) - result.BaselineCurveKw.Mean(window),
            _ => Math.Max(0, result.MeasuredCurveKw.Mean(window)),
        };
        return (
            string.Join(", ", stored.Select(each => $"revision {each.Latest!.Value.Revision} of {each.Id}")),
            from each in stored
            let result = VerifiedJson.Parse(each.Latest!.Value.Json)
            from slot in read.Slots
            where slot.Window.Overlaps(result.Event.Window)
            let window = Common(slot.Window, result.Event.Window)
            select new Row(slot.Interval.Id, window, Kw(result, window)));
    }

    private static Interval Common(Interval one, Interval other) =>
        new(Instant.Max(one.Start, other.Start), Instant.Min(one.End, other.End));

    private sealed record Row(int Id, Interval Window, double Kw);
}
