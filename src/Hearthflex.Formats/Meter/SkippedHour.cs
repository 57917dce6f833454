namespace Hearthflex.Formats.Meter;

internal static class SkippedHour
{
    /// <summary>
    /// A row at a time that the clocks skip is the next hour's, mislabelled, if that has no row. Otherwise it must be a filler.
    /// </summary>
    public static MeterRow[] Resolve(MeterRow[] rows, MeterSource source, DateTimeZone zone)
    {
        if (!Array.Exists(rows, row => row.InSkippedHour))
        {
            return rows;
        }

        var real = rows.Index().Where(row => !row.Item.InSkippedHour).ToLookup(row => row.Item.Time, row => row.Index);
        var dropped = new HashSet<int>();
        foreach (var (i, row) in rows.Index().Where(row => row.Item.InSkippedHour && real.Contains(row.Item.Time)))
        {
            var other = real[row.Time].First();
            var isChange = zone.GetZoneInterval(Instant.FromUnixTimeSeconds(row.Time)).Start.ToUnixTimeSeconds() == row.Time;
            dropped.Add(row.Value is 0 or double.NaN ? i
                : double.IsNaN(rows[other].Value) || (rows[other].Value == 0 && isChange && source.StampsAtEnd == true) ? other
                : throw source.Error(row,
                    $"this is a time that the clocks of {zone.Id} skip. Check {Input.Zone}: "
                    + $"the file may be in UTC or in winter time."));
        }

        return [.. rows.Where((_, i) => !dropped.Contains(i))];
    }
}
