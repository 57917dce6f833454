using Hearthflex.Series;

namespace Hearthflex.Identification;

/// <summary>
/// Moves a load curve's hours towards the last weeks of its season. A building answers the weather as it always has, but
/// its owners change their timers, their tariff and their heating curve.
/// </summary>
/// <param name="RecordDays">The whole record counts as much as this many of the latest days.</param>
internal sealed record RecentWeeks(float HalfLifeDays, float RecordDays)
{
    /// <summary>For a load that is read from the meter.</summary>
    public static RecentWeeks Read { get; } = new(7, 2);

    /// <summary>For a load that is separated from a household, whose own odd weeks leak into it.</summary>
    public static RecentWeeks Separated { get; } = new(14, 14);

    /// <param name="hours">Those that the curve was fitted to, in order of time.</param>
    public LoadCurve Follow(LoadCurve curve, IReadOnlyList<(Conditions Conditions, float Kw)> hours)
    {
        // Only hours of the season age a reading, so that a summer does not wipe out the winter before it.
        var leastKw = 0.25f * hours.Average(hour => hour.Kw);
        var keptPerHour = MathF.Pow(0.5f, 1 / (24 * HalfLifeDays));
        var recent = new List<(int Hour, float NeedKw, float Kw, float Weight)>();
        var weight = 1f;
        for (var i = hours.Count - 1; i >= 0 && weight > 0.03f; i--)
        {
            var (conditions, kw) = hours[i];
            if (curve.KwAtAnyHour(conditions) > leastKw)
            {
                recent.Add((conditions.Hour, curve.NeedKw(conditions), kw, weight *= keptPerHour));
            }
        }

        // Each hour's shift makes its weighted residuals sum to zero, less what the record holds back.
        var shiftsKw = new float[24];
        for (var pass = 0; pass < 4; pass++)
        {
            float[] residualsKw = new float[24], slopes = new float[24];
            foreach (var row in recent)
            {
                var needKw = row.NeedKw + shiftsKw[row.Hour];
                residualsKw[row.Hour] += row.Weight * (row.Kw - curve.Limit(needKw));
                slopes[row.Hour] += row.Weight * Math.Max(0.5f, curve.Response(needKw));
            }

            shiftsKw =
                [.. shiftsKw.Select((kw, hour) => kw + (residualsKw[hour] - RecordDays * kw) / (slopes[hour] + RecordDays))];
        }

        return new LoadCurve(
            curve.Season, curve.Weights, [.. curve.OffsetsKw.Zip(shiftsKw, (offset, shift) => offset + shift)], curve.SoftnessKw,
            curve.CapacityKw);
    }
}
