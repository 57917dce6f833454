using Hearthflex.Forecasting;
using Hearthflex.Planning;
using Hearthflex.Storage;

namespace Hearthflex.Workflows.Events;

/// <summary>What approved events have promised on some homes, which a new event on those homes must leave standing.</summary>
/// <param name="homes">All that the new event could draw on. Events of other groups are on another part of the grid.</param>
/// <param name="parts">Events that answer the same request as the new one, and so are no rivals of it.</param>
internal sealed class ApprovedPromises(Store store, IEnumerable<string> homes, IReadOnlyCollection<string> parts)
{
    public const string Limit = "approved-promise";

    /// <summary>The tail of a rebound never quite ends. Less than this is lost in the error of any verification.</summary>
    private const double NoticeableShare = 0.02, NoticeableKw = 0.05;

    private static readonly Duration Step = Duration.FromMinutes(ResponseCurve.StepMinutes);

    /// <summary>The plans for one event of a VTN.</summary>
    public static List<string> Answering(Store store, string? vtnEvent, Instant endingAfter) =>
        [.. store.Vtn.Plans(endingAfter).Where(plan => plan.VtnEvent == vtnEvent).Select(plan => plan.Plan)];

    /// <param name="curve">The new event's change of consumption, in steps of five minutes.</param>
    /// <returns>A sentence for each promise that a forced event undercuts.</returns>
    /// <exception cref="CannotMeetException">It undercuts one, and is not forced.</exception>
    public List<string> Require(IReadOnlyList<CurvePoint> curve, bool isForced = false)
    {
        var ids = homes.ToHashSet();
        var from = curve[0].Time;
        var until = curve[^1].Time + Step;
        List<string> undercut =
        [
            .. store.Events.Headings()
                .Where(other => other is { IsApproved: true, IsCalledOff: false } && !parts.Contains(other.Id))
                .Where(other => other.Window.Start < until && from < other.Window.End + PlanEvent.Aftermath)
                .Select(other => StoredEvents.Show(store, other.Id))
                .Where(other => other.Event.Commands.Any(command => ids.Contains(command.Home)))
                .Select(other => Lessened(other, curve) ?? OverLimit(other, curve)).OfType<string>(),
        ];
        return undercut.Count == 0 || isForced
            ? undercut
            : throw new CannotMeetException($"{string.Join(' ', undercut)} Move this event, cancel that one, or force the plan.")
            {
                Limit = Limit,
            };
    }

    private static string? Lessened(EventDetails other, IReadOnlyList<CurvePoint> curve)
    {
        var lostKw = (other.Event.Direction == Direction.Decrease ? 1 : -1) * MeanKw(curve, other.Event.Window);
        return lostKw > Math.Max(NoticeableKw, NoticeableShare * (other.Plan?.PromisedKw ?? 0))
            ? $"It takes {lostKw:0.##} kW from what the approved event {other.Event.Id} has promised."
            : null;
    }

    private static string? OverLimit(EventDetails other, IReadOnlyList<CurvePoint> curve)
    {
        if (other.Plan is not { Request.MaxReboundKw: { } limitKw } plan)
        {
            return null;
        }

        // The promised peak lies above the expected one by its uncertainty, and rises as that does.
        var recovery = plan.Forecast.Curve.Where(point => point.Time >= other.Event.Window.End).ToList();
        var togetherKw = recovery.Max(point => point.ChangeKw.Mean + MeanKw(curve, new Interval(point.Time, point.Time + Step)));
        var peakKw = plan.PromisedReboundKw + togetherKw - recovery.Max(point => point.ChangeKw.Mean);
        return peakKw > limitKw + Math.Max(NoticeableKw, NoticeableShare * limitKw)
            ? $"It lifts the rebound of the approved event {other.Event.Id} to {peakKw:0.#} kW, "
                + $"past its limit of {limitKw:0.#} kW."
            : null;
    }

    private static double MeanKw(IReadOnlyList<CurvePoint> curve, Interval window) => curve.Sum(point => point.ChangeKw.Mean
        * Math.Max(0, (Instant.Min(window.End, point.Time + Step) - Instant.Max(window.Start, point.Time)) / window.Duration));
}
