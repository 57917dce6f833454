namespace Hearthflex.Formats.Meter;

internal static class RepeatedHour
{
    /// <summary>Seconds from the change of the clocks: the repeated hour, and hourly readings on either side.</summary>
    private const int Near = 3 * 3600;

    /// <summary>
    /// Moves local stamps that the clock showed for the second time to their instant. Only the order of one home's
    /// rows in one file, oldest or newest first, can tell which those are.
    /// </summary>
    public static void Resolve(Span<MeterRow> rows, MeterSource source, DateTimeZone zone)
    {
        var nights = new Dictionary<Instant, List<int>>();
        for (var i = 0; i < rows.Length; i++)
        {
            if (rows[i].InRepeatedHour)
            {
                var change = zone.GetZoneInterval(Instant.FromUnixTimeSeconds(rows[i].Time)).End;
                nights.TryAdd(change, []);
                nights[change].Add(i);
            }
        }

        foreach (var (change, places) in nights)
        {
            var shift = zone.GetUtcOffset(change - Duration.Epsilon).Seconds - zone.GetUtcOffset(change).Seconds;
            var newestFirst = IsNewestFirst(rows, places, change.ToUnixTimeSeconds()) ?? throw source.Error(rows[places[^1]],
                $"the clocks of {zone.Id} show this time twice, and the rows are in no order. "
                + $"Sort them by time, or add offsets.");
            if (newestFirst)
            {
                places.Reverse();
            }

            var latest = long.MinValue;
            var wentBack = false;
            foreach (var i in places)
            {
                wentBack |= rows[i].Time < latest;
                var isSecond = wentBack || rows[i].Time == latest;
                latest = rows[i].Time;
                rows[i] = rows[i] with { Time = latest + (isSecond ? shift : 0) };
            }

            MoveMislabelled(rows, change.ToUnixTimeSeconds(), shift, newestFirst);
        }
    }

    /// <summary>Some portals name the moment of the change by the old clock, and so write the hour after it twice.</summary>
    private static void MoveMislabelled(Span<MeterRow> rows, long change, int shift, bool newestFirst)
    {
        var after = new List<int>();
        for (var i = 0; i < rows.Length; i++)
        {
            if (rows[i].Time == change)
            {
                return;
            }

            if (rows[i].Time == change + shift)
            {
                after.Add(i);
            }
        }

        if (after.Count == 2)
        {
            ref var row = ref rows[after[newestFirst ? 1 : 0]];
            row = row with { Time = change };
        }
    }

    /// <summary>By the rows on either side of that night's, else by the whole file; null if it has no order.</summary>
    private static bool? IsNewestFirst(Span<MeterRow> rows, List<int> places, long change)
    {
        if (places[0] > 0 && places[^1] + 1 < rows.Length && places[^1] - places[0] <= places.Count
            && (rows[places[0] - 1].Time - change, rows[places[^1] + 1].Time - change) is ( > -Near and < Near,
                > -Near and < Near) and var (before, after)
            && before < 0 != after < 0)
        {
            return after < 0;
        }

        var rises = false;
        var falls = false;
        long? previous = null;
        foreach (var row in rows)
        {
            if (!row.InRepeatedHour)
            {
                rises |= row.Time > previous;
                falls |= row.Time < previous;
                previous = row.Time;
            }
        }

        return rises && falls ? null : falls;
    }
}
