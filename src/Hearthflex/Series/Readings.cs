namespace Hearthflex.Series;

/// <summary>Work on one home's readings, which are in order of time and do not overlap.</summary>
internal static class Readings
{
    /// <summary>Both lists as one, in which a newer reading replaces every older one that it overlaps.</summary>
    public static Reading[] Overlay(ReadOnlySpan<Reading> older, ReadOnlySpan<Reading> newer)
    {
        var merged = new List<Reading>(older.Length + newer.Length);
        var next = 0;
        foreach (var reading in older)
        {
            while (next < newer.Length && newer[next].End <= reading.Start)
            {
                merged.Add(newer[next++]);
            }

            if (next == newer.Length || newer[next].Start >= reading.End)
            {
                merged.Add(reading);
            }
        }

        return [.. merged, .. newer[next..]];
    }

    /// <summary>
    /// The readings, of which there must be some, at the step that covers most of their time. Shorter ones are averaged;
    /// longer ones are spread evenly and flagged as estimated.
    /// </summary>
    public static MeterSeries ToSeries(string home, ReadOnlySpan<Reading> readings)
    {
        var (step, anchor) = MainGrid(readings);
        var start = anchor - (anchor - readings[0].Start + step - 1) / step * step;
        var kw = new float[(readings[^1].End - start + step - 1) / step];
        Array.Fill(kw, float.NaN);
        bool[]? estimated = null;
        var index = 0;
        var from = start;
        var covered = 0L;
        var energy = 0.0;
        foreach (var reading in readings)
        {
            if (reading.Start == from && reading.Seconds == step && !reading.Estimated)
            {
                kw[index++] = reading.Kw;
                from += step;
                continue;
            }

            if (reading.Start >= from + step)
            {
                index = (int)((reading.Start - start) / step);
                from = start + (long)index * step;
                covered = 0;
                energy = 0;
            }

            while (from < reading.End)
            {
                var seconds = Math.Min(reading.End, from + step) - Math.Max(reading.Start, from);
                covered = covered + seconds;
                energy = energy + (double)reading.Kw * seconds;
                if (reading.Estimated || seconds < reading.Seconds)
                {
                    (estimated ??= new bool[kw.Length])[index] = true;
                }

                if (reading.End < from + step)
                {
                    break;
                }

                kw[index++] = covered == step ? (float)(energy / step) : float.NaN;
                from = from + step;
                covered = 0;
                energy = 0;
            }
        }

        return new MeterSeries(
            home, new TimeSeries(Instant.FromUnixTimeSeconds(start), Duration.FromSeconds(step), kw), estimated);
    }

    private static (int Step, long Anchor) MainGrid(ReadOnlySpan<Reading> readings)
    {
        var grids = new Dictionary<int, (long Seconds, long Anchor)>();
        for (int from = 0, until = 0; from < readings.Length; from = until)
        {
            int step = readings[from].Seconds;
            while (until < readings.Length && readings[until].Seconds == step)
            {
                until++;
            }

            grids[step] = (grids.GetValueOrDefault(step).Seconds + (long)(until - from) * step, readings[until - 1].Start);
        }

        var main = grids.MaxBy(grid => (grid.Value.Seconds, -grid.Key));
        return (main.Key, main.Value.Anchor);
    }
}
