namespace Hearthflex.Formats.Meter;

internal static class RepeatedHour
{
    /// <summary>
    /// Moves local stamps that the clock showed for the second time to their instant. Only the order of one home's
    /// rows in one file, oldest or newest first, can tell which those are.
    /// </summary>
    public static void Resolve(Span<MeterRow> rows, MeterSource source, DateTimeZone zone)
    {
        var (rises, falls, repeated) = (false, false, -1);
        long? previous = null;
        for (var i = 0; i < rows.Length; i++)
        {
            if (rows[i].InRepeatedHour)
            {
                repeated = i;
                continue;
            }

            (rises, falls, previous) = (rises || rows[i].Time > previous, falls || rows[i].Time < previous, rows[i].Time);
        }

        if (repeated >= 0 && rises && falls)
        {
            throw source.Error(rows[repeated],
                $"the clocks of {zone.Id} show this time twice, and the rows are in no order. Sort them by time, or add offsets.");
        }

        var latest = long.MinValue;
        for (var i = 0; repeated >= 0 && i < rows.Length; i++)
        {
            ref var row = ref rows[falls ? rows.Length - 1 - i : i];
            if (row.InRepeatedHour && row.Time <= latest)
            {
                var local = Instant.FromUnixTimeSeconds(row.Time).InZone(zone).LocalDateTime;
                row = row with { Time = zone.MapLocal(local).Last().ToInstant().ToUnixTimeSeconds() };
            }
            else if (row.InRepeatedHour)
            {
                latest = row.Time;
            }
        }
    }
}
