using Hearthflex.Planning;
using Hearthflex.Storage;

namespace Hearthflex.Tests.Promises;

/// <summary>Rows that only a running server makes, in the tables of the first release.</summary>
internal static class ServerRows
{
    private static readonly Instant Noon = Instant.FromUtc(2025, 1, 20, 12, 0), One = Noon + Duration.FromHours(1);

    private static readonly Order[] Orders =
    [
        new("trial-20", 0, new Command("sim-000000", CommandAction.Block, Noon, One))
        {
            State = OrderState.Done,
            SentAt = Noon,
            ConfirmedAt = Noon + Duration.FromSeconds(5),
            EndedAt = One,
        },
        new("trial-20", 1, new Command("sim-000001", CommandAction.Setpoint, Noon, One, -1.5)) { IsSpare = true },
        new("trial-20", 2, new Command("sim-000002", CommandAction.Power, Noon, One) { PowerKw = 1.25, HeatsWater = true })
        {
            State = OrderState.Skipped,
            Note = "The home has opted out.",
        },
    ];

    private static readonly VtnPlan Plan = new("trial-20", "utility-1", "20 kW", new Interval(Noon, One));
    private static readonly SentReport Report = new("report-9", "v2");

    public static void Write(Store store)
    {
        store.Orders.Save(Orders);
        store.Audit.Add(Noon, "anna", "approve trial-20", "200");
        store.Audit.KeepAnswer("anna", "once", Noon, "hash", 201, "{}");
        store.Vtn.Add(Plan);
        store.Vtn.KeepFirstStart("utility-1", Noon);
        store.Vtn.KeepReport("utility-1", "delivered", Report);
    }

    public static void Check(Store store)
    {
        Assert.Equal(Orders, store.Orders.Of("trial-20"));
        Assert.Equal(new AuditEntry(4, Noon, "anna", "approve trial-20", "200"), store.Audit.After(3, 10).Single());
        Assert.Equal(("hash", 201, "{}"), store.Audit.Answer("anna", "once"));
        Assert.Equal(Plan, store.Vtn.Plans(Noon).Single());
        Assert.Equal(Noon, store.Vtn.KeepFirstStart("utility-1", One));
        Assert.Equal(Report, store.Vtn.Report("utility-1", "delivered"));
    }
}
