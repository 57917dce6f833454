using Hearthflex.Forecasting;
using Hearthflex.Planning;
using Hearthflex.Series;
using Hearthflex.Storage;
using Hearthflex.Storage.Engines;
using Hearthflex.Verification;
using Hearthflex.Workflows.Events;
using Hearthflex.Workflows.Modelling;
using Hearthflex.Workflows.Operating;

namespace Hearthflex.Server.OpenAdr;

/// <summary>Turns a signal into a stored plan.</summary>
/// <param name="vtnEvent">The id of the VTN's event, whose intervals are planned one by one.</param>
internal sealed class SignalPlanner(Store store, string vtnEvent)
{
    /// <returns>What was done, for the audit log.</returns>
    public string Plan(Signal signal, Instant now, CancellationToken cancellation)
    {
        var (window, askedKw) = Reduction(signal, Reachable(signal.Window, now), cancellation);
        if (askedKw <= 0)
        {
            return "Nothing needs to be shed.";
        }

        try
        {
            return Keep(signal, window, askedKw, now, cancellation);
        }
        catch (CannotMeetException refusal) when (refusal.LargestTargetKw is > 0 and var largestKw)
        {
            return $"{Keep(signal, window, largestKw, now, cancellation)} That is short of the request: {refusal.Message}";
        }
    }

    /// <summary>The most that can be promised beside the plans that are already stored.</summary>
    public double MostKw(VtnProgram program, Interval window, CancellationToken cancellation)
    {
        try
        {
            return (Draft(program, window, null) with { DryRun = true }).Run(store, cancellation).Plan!.PromisedKw;
        }
        catch (CannotMeetException)
        {
            return 0;
        }
    }

    /// <summary>The part of the window for which the homes can still act in time.</summary>
    private Interval Reachable(Interval window, Instant now)
    {
        var lead = Duration.FromMinutes(
            1 + Math.Ceiling(Obedience.LeadDelay * StoredCalibration.Obedience(store).Delay.TotalMinutes));
        var start = Instant.Max(window.Start, now.FloorTo(Duration.FromMinutes(1)) + lead);
        return (window.End - start).TotalMinutes switch
        {
            < 5 => throw new InputException("Less than 5 minutes of it can be reached."),
            > 24 * 60 => throw new InputException("It lasts more than 24 hours."),
            _ => new Interval(start, window.End),
        };
    }

    private (Interval Window, double Kw) Reduction(Signal signal, Interval window, CancellationToken cancellation)
    {
        switch (signal.Kind)
        {
            case SignalKind.Level:
                var share = signal.Value == 0 ? 0 : signal.Program.LevelShares[(int)signal.Value - 1];
                var mostKw = share == 0 ? 0 : Math.Floor(10 * MostKw(signal.Program, window, cancellation)) / 10;
                return share == 0 || mostKw > 0
                    ? (window, share * mostKw) : throw new CannotMeetException("No home can shed anything then.");
            case SignalKind.ReductionKw:
                return signal.Value >= 0
                    ? (window, signal.Value) : throw new InputException("It asks for an increase, which is not supported.");
            case SignalKind.SetpointKw:
                return (window, BaselineKw(signal.Program, window).Values.ToArray().Average() - signal.Value);
            default:
                var usualKw = BaselineKw(signal.Program, window);
                var over = Enumerable.Range(0, usualKw.Count).Where(i => usualKw[i] > signal.Value).ToList();
                Instant Edge(int i) =>
                    i == usualKw.Count
                        ? window.End
                        : Instant.Max(window.Start, usualKw.TimeAt(i).FloorTo(Duration.FromMinutes(1)));
                return over.Count == 0
                    ? (window, 0) : (new Interval(Edge(over[0]), Edge(over[^1] + 1)), over.Max(i => usualKw[i]) - signal.Value);
        }
    }

    private TimeSeries BaselineKw(VtnProgram program, Interval window)
    {
        var disturbed = Disturbances.ByHome(store);
        var homes = store.Homes.All(program.Group).Where(home => home.IsEnrolledThroughout(window)).Select(home => home.Id);
        TimeSeries? QuietKw(string home, Interval span) => store.Readings.Read(home, span)?.Kw.Without(disturbed[home]);
        return ComingBaseline.Kw([.. homes], QuietKw, window, store.Settings.ZoneOrUtc, store.Settings.Holidays);
    }

    private PlanEvent Draft(VtnProgram program, Interval window, double? targetKw) =>
        new(program.Request(
            new ForecastRequest(window) { Obedience = StoredCalibration.Obedience(store) }) with
        { TargetKw = targetKw })
        {
            Origin = Origin.OpenAdr,
            Group = program.Group,
            PartOf = ApprovedPromises.Answering(store, vtnEvent, window.Start - PlanEvent.Aftermath),
        };

    /// <summary>All or nothing, so that no crash leaves a plan that the VTN cannot cancel.</summary>
    private string Keep(Signal signal, Interval window, double targetKw, Instant now, CancellationToken cancellation)
    {
        var id = "";
        store.Transaction(() =>
        {
            id = Draft(signal.Program, window, targetKw).Run(store, cancellation).Event.Id;
            store.Vtn.Add(new VtnPlan(id, signal.Event.Id, signal.Terms, signal.Window));
            store.Transaction(Subject.Orders, () =>
            {
                if (signal.Program.AutoApprove && !store.Orders.IsHalted)
                {
                    Approval.Approve(store, id, now);
                }
            });
        });
        return $"Planned {id} for {targetKw:0.#} kW, {(store.Orders.Has(id) ? "and approved it" : "which awaits approval")}.";
    }
}
