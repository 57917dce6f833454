using System.Security.Cryptography;
using System.Text;
using Hearthflex.Series;
using NodaTime.Text;

namespace Hearthflex.Server.OpenAdr;

internal sealed record Slot(VtnInterval Interval, Interval Window);

/// <summary>When an event's intervals run.</summary>
internal static class Timetable
{
    /// <summary>Stands for "P9999Y", which no calendar reaches.</summary>
    private static readonly Duration Endless = Duration.FromDays(3660);

    /// <param name="client">With the event's id it fixes the random offset, so that no poll or restart moves the event.</param>
    /// <param name="immediateStart">Asked only if the event starts "now".</param>
    /// <returns>None if the event is cancelled.</returns>
    public static List<Slot> Of(VtnEvent vtnEvent, string client, Func<Instant> immediateStart)
    {
        var usual = vtnEvent.IntervalPeriod ?? new();
        var slots = new List<Slot>();
        if (IsNow(usual.Start) && usual.Duration is { } length && Length(length) == Duration.Zero)
        {
            return slots;
        }

        var draw = SHA256.HashData(Encoding.UTF8.GetBytes($"{client} {vtnEvent.Id}"))[0] / 255.0;
        Instant? next = null;
        foreach (var interval in vtnEvent.Intervals ?? (usual.Start is null ? [] : [new VtnInterval(0, [])]))
        {
            var own = interval.IntervalPeriod ?? new();
            var start = Time(own.Start) ?? next ?? Time(usual.Start)
                ?? (IsNow(own.Start) || IsNow(usual.Start)
                    ? immediateStart() : throw new InputException($"Interval {interval.Id} has no start."));
            var duration =
                Length(own.Duration ?? usual.Duration ?? throw new InputException($"Interval {interval.Id} has no duration."));
            var offset = Duration.FromMinutes(
                (long)(draw * Length(own.RandomizeStart ?? usual.RandomizeStart ?? "PT0S").TotalMinutes));
            next = start + duration;
            if (duration > Duration.Zero)
            {
                slots.Add(new Slot(interval, new Interval(start + offset, start + offset + duration)));
            }
        }

        var whole = slots.Count > 0 ? Length(vtnEvent.Duration ?? "PT0S") : Duration.Zero;
        return whole > Duration.Zero ? Cut(slots, whole) : slots;
    }

    public static IntervalPeriod PeriodOf(Interval window) =>
        new(InstantPattern.General.Format(window.Start), $"PT{(long)window.Duration.TotalSeconds}S");

    private static List<Slot> Cut(List<Slot> slots, Duration whole)
    {
        var end = slots.Min(slot => slot.Window.Start) + whole;
        return end > slots.Max(slot => slot.Window.End)
            ? throw new InputException("Its duration repeats its intervals, which is not supported.")
            :
            [
                .. slots.Where(slot => slot.Window.Start < end)
                    .Select(slot => slot with { Window = new Interval(slot.Window.Start, Instant.Min(end, slot.Window.End)) }),
            ];
    }

    private static bool IsNow(string? start) => start?.StartsWith("0001-01-01", StringComparison.Ordinal) == true;

    private static Instant? Time(string? text) => text is null || IsNow(text) ? null
        : OffsetDateTimePattern.ExtendedIso.Parse(text.ToUpperInvariant()) is { Success: true, Value.Year: < 9000 } parsed
            ? parsed.Value.ToInstant().FloorTo(Duration.FromSeconds(1))
        : throw new InputException($"'{text}' is not a time with an offset.");

    private static Duration Length(string text)
    {
        if (PeriodPattern.NormalizingIso.Parse(text.TrimStart('-')) is not { Success: true, Value: var period })
        {
            throw new InputException($"'{text}' is not an ISO 8601 duration.");
        }

        var days = 365.0 * period.Years + 30.0 * period.Months + 7.0 * period.Weeks + period.Days;
        var seconds = ((24 * days + period.Hours) * 60 + period.Minutes) * 60 + period.Seconds;
        return Duration.FromSeconds((text.StartsWith('-') ? -1 : 1) * Math.Clamp(seconds, 0, Endless.TotalSeconds));
    }
}
