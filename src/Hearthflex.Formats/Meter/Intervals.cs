namespace Hearthflex.Formats.Meter;

/// <summary>Tells the length of each reading from the distances between stamps, and a gap from a change of interval.</summary>
internal static class Intervals
{
    /// <summary>So many equal distances in a row are the meter's interval, not a run of gaps.</summary>
    private const int Established = 12;

    public static bool IsValid(long seconds) => seconds is >= 60 and <= 3600 && seconds % 60 == 0;

    /// <summary>The length in seconds of each reading; 0 where none fits.</summary>
    /// <param name="distances">
    /// From each stamp to the next, in the direction in which the readings extend from their stamps.
    /// </param>
    /// <param name="known">The home's interval from elsewhere, if any; asked only where the stamps establish none.</param>
    /// <param name="usual">The interval of other homes, if any: the last resort.</param>
    public static int[] Find(long[] distances, Func<int?> known, Func<int?> usual)
    {
        var lengths = new int[distances.Length + 1];
        var first = 0;
        for (int from = 0, until = 0; from < distances.Length; from = until)
        {
            while (until < distances.Length && distances[until] == distances[from])
            {
                until++;
            }

            if (until - from >= Established && IsValid(distances[from]))
            {
                lengths.AsSpan(from..until).Fill((int)distances[from]);
                first = first == 0 ? (int)distances[from] : first;
            }
        }

        // Outside those runs the interval before holds, or the one after if there is no room for it.
        var current = first > 0 ? first : Fitting(known()) ?? Fitting(distances.DefaultIfEmpty().Min()) ?? Fitting(usual()) ?? 0;
        for (int i = 0, next = 0; i < lengths.Length; i++)
        {
            if (lengths[i] == 0)
            {
                while (next < lengths.Length && (next <= i || lengths[next] == 0))
                {
                    next++;
                }

                var room = i < distances.Length ? distances[i] : long.MaxValue;
                lengths[i] = current <= room ? current : next < lengths.Length && lengths[next] <= room ? lengths[next] : 0;
            }

            current = lengths[i] > 0 ? lengths[i] : current;
        }

        return lengths;

        int? Fitting(long? seconds) =>
            seconds is { } step && IsValid(step) && Array.TrueForAll(distances, distance => distance % step == 0)
                ? (int)step
                : null;
    }
}
