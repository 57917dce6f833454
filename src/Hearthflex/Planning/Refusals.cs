using Hearthflex.Forecasting;

namespace Hearthflex.Planning;

/// <summary>Names the limit that binds a request, and what can be had instead.</summary>
internal static class Refusals
{
    /// <param name="lasting">How many homes can bear the whole event.</param>
    public static CannotMeetException Target(PlanRequest request, Pool pool, int lasting, int start, int end, double largestKw)
    {
        var window = request.Event.Window;
        var open = Array.FindAll(pool.Candidates, candidate => candidate.IsAvailable(window));
        var free = Array.FindAll(open, candidate => candidate.Home.Contract.LockRefusal(window) != OrderReason.LocksFillTheDay);
        var comfortable = Array.FindAll(free, candidate => candidate.Home.ComfortableMinutes(start) >= end - start);
        var locked = Array.FindAll(comfortable, candidate => candidate.Home.LongestBlockMinutes(start) < end - start);
        var contract = free.Count(candidate => candidate.Home.ContractMinutes < end - start);
        var unavailable = pool.Identified - pool.ControlHomes.Count - open.Length;
        (string Limit, int Homes, string Text)[] causes =
        [
            ("comfort", free.Length - comfortable.Length - contract,
                "would drift too far in so long a block. Shorten the event, or raise their flexibility"),
            ("contract", contract, "may not be blocked for so long, and rotating them gives no more. Shorten the event"),
            ("locks", open.Length - free.Length + locked.Length, "are held back by their utility's locks"),
            ("earlier-events", comfortable.Length - locked.Length - lasting,
                "are resting, at their daily limit or held back for other events. Move the event, or cancel one"),
            ("availability", unavailable, "have opted out, are not enrolled or are in their quiet hours. Move the event"),
        ];
        var cause = causes.MaxBy(cause => cause.Homes);
        // A cause that touches fewer homes than this is not what limits the target.
        const double Telling = 0.15;
        var (limit, why) = cause.Homes > Telling * pool.Identified
            ? (cause.Limit, $"{cause.Homes:N0} of {pool.Identified:N0} identified homes {cause.Text}.")
            : ("load", $"The limit is the load itself: the {lasting:N0} homes that can take part draw no more at that time"
                + (pool.ControlHomes.Count > 0 ? $", and {pool.ControlHomes.Count:N0} are held back as a control group." : "."));
        why = string.Join(' ', [why, .. LockNotes.Of(open.Select(candidate => candidate.Home.Contract), window)]);
        var asked = request.TargetKw is { } targetKw ? $"{targetKw:0.#} kW cannot be promised" : "Nothing can be shed";
        return new CannotMeetException($"{asked}. {why} {Largest(request, largestKw)}") { Limit = limit, LargestTargetKw = largestKw };
    }

    public static CannotMeetException Rebound(PlanRequest request, double lowestKw, double largestKw)
    {
        lowestKw = Math.Ceiling(lowestKw * 10) / 10;
        var remedy = request.Release == Release.Shaped ? "" : " A shaped release lowers it.";
        return new CannotMeetException(
            $"The rebound limit of {request.MaxReboundKw:0.#} kW binds. The homes win back what they shed, and their switching alone "
            + $"makes peaks: the lowest five-minute peak that can be promised for this reduction is {lowestKw:0.#} kW.{remedy} "
            + Largest(request, largestKw))
        {
            Limit = "rebound",
            LargestTargetKw = largestKw,
            LowestReboundKw = lowestKw,
        };
    }

    private static string Largest(PlanRequest request, double largestKw) =>
        $"The largest feasible target{(request.MaxReboundKw is null ? "" : " within the rebound limit")} is {largestKw:0.#} kW, "
        + $"at {100 * request.Confidence:0.#} % confidence.";
}
