using Hearthflex.Storage.Engines;

namespace Hearthflex.Storage;

/// <param name="Terms">What was asked for. Other terms need another plan.</param>
/// <param name="Window">As asked for; a plan that was made late starts later.</param>
internal sealed record VtnPlan(string Plan, string VtnEvent, string Terms, Interval Window);

/// <param name="Id">The VTN's.</param>
/// <param name="Version">Changes when the report must be sent again.</param>
internal sealed record SentReport(string Id, string Version);

/// <summary>What the OpenADR client must remember across restarts.</summary>
internal sealed class VtnStore(Database database)
{
    public List<VtnPlan> Plans(Instant endingAfter) => database.Query(
        "SELECT * FROM vtn_plans WHERE end_time > @0 ORDER BY start_time, plan",
        row =>
            new VtnPlan(row.GetString(0), row.GetString(1), row.GetString(2), new Interval(row.GetInstant(3), row.GetInstant(4))),
        endingAfter);

    public void Add(VtnPlan plan) => database.Execute(
        "INSERT INTO vtn_plans VALUES (@0, @1, @2, @3, @4)", plan.Plan, plan.VtnEvent, plan.Terms, plan.Window.Start,
        plan.Window.End);

    public void Remove(VtnPlan plan) => database.Execute("DELETE FROM vtn_plans WHERE plan = @0", plan.Plan);

    /// <summary>The first start that was ever given for the event.</summary>
    public Instant KeepFirstStart(string vtnEvent, Instant start)
    {
        Instant? Kept() =>
            database.Query("SELECT start_time FROM vtn_starts WHERE vtn_event = @0", row => row.Time(0), vtnEvent)
                .FirstOrDefault();

        if (Kept() is { } kept)
        {
            return kept;
        }

        database.Execute("INSERT INTO vtn_starts VALUES (@0, @1) ON CONFLICT DO NOTHING", vtnEvent, start);
        return Kept()!.Value;
    }

    public SentReport? Report(string vtnEvent, string name) => database.Query(
        "SELECT report, version FROM vtn_reports WHERE vtn_event = @0 AND name = @1",
        row => new SentReport(row.GetString(0), row.GetString(1)),
        vtnEvent,
        name).FirstOrDefault();

    public void KeepReport(string vtnEvent, string name, SentReport report) => database.Execute(
        "INSERT INTO vtn_reports VALUES (@0, @1, @2, @3) ON CONFLICT (vtn_event, name) DO UPDATE SET report = @2, version = @3",
        vtnEvent, name, report.Id, report.Version);
}
