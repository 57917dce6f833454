using Hearthflex.Homes;
using Hearthflex.Planning;

namespace Hearthflex.Comfort;

/// <summary>
/// What a household has agreed to, and the one check of it: given what the home has been through, may it take this command?
/// Whatever makes a command asks, and the dispatcher asks again as it sends.
/// </summary>
internal readonly record struct ComfortContract(Home Home, DateTimeZone Zone)
{
    /// <summary>For a home that has no limit of its own: the longest block of SG Ready.</summary>
    public static readonly Duration DefaultMaxBlock = Duration.FromHours(2);

    /// <summary>Taken for a power command that does not state its drift: a schedule's band of 1 K, and the usual λ.</summary>
    private const double UnstatedDriftK = 1.5;

    /// <summary>Above the solvers' tolerance, and far below what a thermometer shows.</summary>
    private const double ToleranceK = 1e-3;

    public Duration MaxBlock => MaxBlockOf(Home);

    public static Duration MaxBlockOf(Home home) => home.MaxBlock ?? DefaultMaxBlock;

    /// <summary>How far the home's rooms may drift.</summary>
    /// <param name="flexibility">Replaces the home's own level, but never its limit in kelvin.</param>
    public static double DriftK(Home home, Flexibility? flexibility = null) =>
        Math.Min((flexibility ?? home.Flexibility ?? Flexibility.Medium).DriftK, home.MaxDropK ?? double.MaxValue);

    /// <summary>
    /// The periods in which these commands keep the appliance off. A schedule's quarter-hours in a row are one.
    /// </summary>
    public static List<Interval> Pauses(IEnumerable<Command> commands)
    {
        var pauses = new List<Interval>();
        foreach (var command in commands.Where(command => command.IsPause() || IsOff(command)).OrderBy(command => command.From))
        {
            if (IsOff(command) && pauses is [.., var last] && command.From - last.End < Order.OnTime)
            {
                pauses[^1] = new Interval(last.Start, Instant.Max(last.End, command.Until));
            }
            else
            {
                pauses.Add(command.Period());
            }
        }

        return pauses;
    }

    /// <summary>Whether the household takes commands throughout this period.</summary>
    public bool Accepts(Interval period) => Home.IsAvailable(period, Zone);

    /// <summary>
    /// When it does not, in and around this span, unless it has opted out altogether. Some have no start or no end.
    /// </summary>
    public IEnumerable<Interval> ClosedAround(Interval span)
    {
        var zone = Zone;
        Interval?[] single =
        [
            Home.DayOff,
            Home.EnrolledFrom is { } from ? new Interval(null, from) : null,
            Home.EnrolledUntil is { } until ? new Interval(until, null) : null,
        ];
        return Home.QuietHours.SelectMany(quiet => quiet.Around(span, zone)).Concat(single.OfType<Interval>());
    }

    /// <summary>
    /// The longest pause, up to that wanted, that may start beside the home's others; 0 for none. All in minutes.
    /// </summary>
    public double LongestPause(
        ReadOnlySpan<MinuteSpan> others, double from, double wanted, ReadOnlySpan<MinuteSpan> locks = default) =>
        ApplianceLimits.LongestBlock(others, from, Math.Min(wanted, MaxBlock.TotalMinutes), locks);

    /// <summary>The locks that bear on pauses in this span, in minutes from its start.</summary>
    public static IEnumerable<MinuteSpan> LocksAround(LockPeriod period, Interval span, DateTimeZone zone) => period
        .Around(new Interval(span.Start - Duration.FromDays(1), span.End + Duration.FromDays(1)), zone)
        .Select(each => new MinuteSpan((each.Start - span.Start).TotalMinutes, (each.End - span.Start).TotalMinutes));

    /// <summary>Why the home's standing locks alone rule out a pause of this whole period; null if they do not.</summary>
    public OrderReason? LockRefusal(Interval period)
    {
        var locks = LocksAround(period);
        var minutes = period.Duration.TotalMinutes;
        return locks.Length == 0 ? null
            : ApplianceLimits.FillTheDay(locks, 0) ? OrderReason.LocksFillTheDay
            : ApplianceLimits.LongestBlock([], 0, double.MaxValue, locks) < minutes ? OrderReason.Locked : null;
    }

    /// <summary>
    /// Whether holding the heat pump back for this period would touch a lock or the rest after it, or leave no rest before it.
    /// </summary>
    public bool CrowdsALock(Interval period) => ApplianceLimits.Rested(LocksAround(period), 0) < period.Duration.TotalMinutes;

    /// <param name="others">The home's other commands, earlier or later, for as long as they really held it.</param>
    /// <returns>Until when the command may run, or why it may not run at all.</returns>
    public (Instant Until, OrderReason? Refusal) Allow(Command command, IReadOnlyCollection<Command> others)
    {
        OrderReason? refusal = !Accepts(command.Period()) ? OrderReason.Unavailable
            : DriftsTooFar(command) ? OrderReason.DriftTooFar
            : others.Any(other => other.From < command.Until && command.From < other.Until) ? OrderReason.InAnotherEvent
            : command.Action == CommandAction.Power && SetsPowerNearALock(command, others) ? OrderReason.Locked
            : null;
        if (refusal is not null || !(command.IsPause() || IsOff(command)))
        {
            return (command.Until, refusal);
        }

        if (IsOff(command))
        {
            var pause = Pauses([.. others, command]).Find(pause => pause.Contains(command.From));
            var latest = pause.Start + MaxBlock;
            return (
                Instant.Min(command.Until, latest),
                latest <= command.From ? OrderReason.HeldTooLong : CostsALaterPause(command, others) ? OrderReason.NotRested : null);
        }

        double Minute(Instant time) => (time - command.From).TotalMinutes;
        MinuteSpan[] pauses = [.. Pauses(others).Select(pause => new MinuteSpan(Minute(pause.Start), Minute(pause.End)))];
        var minutes = LongestPause(pauses, from: 0, wanted: Minute(command.Until), LocksAround(command.Period()));
        var until = Instant.Min(command.Until, command.From + Duration.FromSeconds(Math.Round(60 * minutes)));
        return (until, minutes > 0 ? null : LockRefusal(command.Period()) ?? OrderReason.NotRested);
    }

    /// <summary>Why the home cannot take the whole of this command; null if it can.</summary>
    /// <inheritdoc cref="Allow" path="/param"/>
    public OrderReason? Refusal(Command command, IReadOnlyCollection<Command> others)
    {
        var (until, refusal) = Allow(command, others);
        var isTooLong = IsOff(command) || command.Period().Duration > MaxBlock;
        return refusal ?? (until >= command.Until ? null
            : isTooLong ? OrderReason.HeldTooLong : LockRefusal(command.Period()) ?? OrderReason.NotRested);
    }

    private static bool IsOff(Command command) => command is { Action: CommandAction.Power, PowerKw: <= 0 };

    private MinuteSpan[] LocksAround(Interval span)
    {
        var zone = Zone;
        return Home.Locks.Count == 0 ? [] : [.. Home.Locks.SelectMany(period => LocksAround(period, span, zone))];
    }

    /// <summary>
    /// Any set power may be less than the home wants, so quarter-hours in a row keep as far from a lock as one pause does.
    /// A schedule may only stay off through one.
    /// </summary>
    private bool SetsPowerNearALock(Command command, IReadOnlyCollection<Command> others)
    {
        var minutes = command.Period().Duration.TotalMinutes;
        if (Home.Locks.Count == 0
            || (IsOff(command) && LocksAround(command.Period()).Any(each => each.From <= 0 && minutes <= each.Until)))
        {
            return false;
        }

        var start = others.Where(other => other.Action == CommandAction.Power && other.From < command.From)
            .OrderByDescending(other => other.From)
            .Aggregate(command.From, (from, other) => from - other.Until < Order.OnTime ? other.From : from);
        return CrowdsALock(new Interval(start, command.Until));
    }

    /// <summary>A schedule may switch as often as its baseline does, but each stop counts against the pauses that follow.</summary>
    private bool CostsALaterPause(Command command, IReadOnlyCollection<Command> others)
    {
        foreach (var later in others.Where(other => other.IsPause() && other.From > command.From))
        {
            List<Command> rest = [.. others.Where(other => other != later)];
            if (Refusal(later, rest) is null && Refusal(later, [.. rest, command]) is not null)
            {
                return true;
            }
        }

        return false;
    }

    private bool DriftsTooFar(Command command)
    {
        if (command.Action == CommandAction.Power)
        {
            return (command.DriftK ?? UnstatedDriftK) - ToleranceK > DriftK(Home);
        }

        // Where the household has chosen no level, a plan may have been given one for it.
        var changeK = Math.Abs(command.ChangeK ?? 0) - ToleranceK;
        return changeK > Home.MaxDropK || changeK > Home.Flexibility?.DriftK;
    }
}
