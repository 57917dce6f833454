using Hearthflex.Formats.Meter;
using Hearthflex.Series;

namespace Hearthflex.Formats.Thermostats;

/// <summary>
/// Turns one home's rows into readings, a channel at a time. A later value replaces an earlier one; an empty cell does not.
/// </summary>
/// <param name="storedSeconds">The interval of the home's stored log, if it has one.</param>
internal sealed class ChannelBuilder(IReadOnlyList<string> files, DateTimeZone? zone, Func<int?> storedSeconds)
{
    /// <summary>Thermostats count in ticks, so a full interval can come out a little over.</summary>
    private const double Overrun = 1.1;

    /// <summary>Whether a file gave two values for one time.</summary>
    public bool HasConflicts { get; private set; }

    public Reading[] Build(ThermostatChannel channel, MeterRow[] rows)
    {
        Reading[] readings = [];
        for (int from = 0, until = 0; from < rows.Length; from = until)
        {
            while (until < rows.Length && rows[until].File == rows[from].File)
            {
                until++;
            }

            var newer = OfFile(channel, rows.AsSpan(from..until), readings is [.., var last] ? last.Seconds : null);
            readings = readings.Length == 0 ? newer : Readings.Overlay(readings, newer);
        }

        return readings;
    }

    private Reading[] OfFile(ThermostatChannel channel, Span<MeterRow> rows, int? earlierSeconds)
    {
        var source = new MeterSource(files[rows[0].File], default);
        RepeatedHour.Resolve(rows, source, zone ?? DateTimeZone.Utc);
        rows = OnePerTime(rows);
        var distances = new long[rows.Length - 1];
        for (var i = 0; i < distances.Length; i++)
        {
            distances[i] = rows[i + 1].Time - rows[i].Time;
        }

        var lengths = Intervals.Find(distances, () => earlierSeconds ?? storedSeconds(), () => null);
        var readings = new List<Reading>(rows.Length);
        for (var i = 0; i < rows.Length; i++)
        {
            var row = rows[i];
            var seconds = lengths[i];
            if (double.IsNaN(row.Value))
            {
                continue;
            }

            if (seconds == 0)
            {
                throw source.Error(
                    row, "the log's interval cannot be told here. Give each home rows at a regular step of 1 to 60 minutes.");
            }

            var value = channel != ThermostatChannel.Running ? row.Value
                : row.Value <= Overrun * seconds ? Math.Min(1, row.Value / seconds)
                : throw source.Error(
                    row, $"a run time of {row.Value} s does not fit into an interval of {seconds} s. Check its unit.");
            readings.Add(new Reading(row.Time, (float)value, (ushort)seconds));
        }

        return [.. readings];
    }

    private Span<MeterRow> OnePerTime(Span<MeterRow> rows)
    {
        var rising = 1;
        while (rising < rows.Length && rows[rising].Time > rows[rising - 1].Time)
        {
            rising++;
        }

        if (rising == rows.Length)
        {
            return rows;
        }

        rows.Sort((one, other) => (one.Time, one.Line).CompareTo((other.Time, other.Line)));
        var count = 0;
        foreach (var row in rows)
        {
            if (count == 0 || rows[count - 1].Time != row.Time)
            {
                rows[count++] = row;
            }
            else if (!double.IsNaN(row.Value))
            {
                HasConflicts |= Math.Abs(rows[count - 1].Value - row.Value) > 0;
                rows[count - 1] = row;
            }
        }

        return rows[..count];
    }
}
