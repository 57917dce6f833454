namespace Hearthflex.Series;

internal static class MeterCheck
{
    /// <summary>A spike is above this, which an ordinary home can reach, and far above the home's own 99th percentile.</summary>
    private const float SpikeFloorKw = 25, SpikeFactor = 4;

    private static readonly Duration FlatAfter = Duration.FromHours(24);

    /// <summary>Gaps, spikes and spans without change: at most one problem of each kind.</summary>
    public static IReadOnlyList<MeterProblem> Find(MeterSeries meter)
    {
        var values = meter.Kw.Values;
        var spikeKw = SpikeThreshold(values);
        var flatCount = FlatAfter / meter.Kw.Step;
        var found = new SortedDictionary<ProblemKind, (int Readings, int From, int Length)>();
        var anyValue = false;
        var anyLoad = false;
        var anyUse = false;
        for (int from = 0, until = 0; from < values.Length; from = until)
        {
            var value = values[from];
            while (until < values.Length && values[until].Equals(value))
            {
                until++;
            }

            var length = until - from;
            ProblemKind? problem = float.IsNaN(value) ? ProblemKind.Gap
                : Math.Abs(value) > spikeKw ? ProblemKind.Spike
                : length < flatCount ? null
                : value == 0 && !anyLoad ? ProblemKind.LeadingZeros : ProblemKind.Flat;
            anyValue |= !float.IsNaN(value);
            anyLoad |= Math.Abs(value) > 0;
            anyUse |= value > 0;
            if (problem is { } kind)
            {
                var sum = found.GetValueOrDefault(kind);
                found[kind] = length > sum.Length
                    ? (sum.Readings + length, from, length) : (sum.Readings + length, sum.From, sum.Length);
            }
        }

        if (anyValue && !anyLoad)
        {
            found.Remove(ProblemKind.LeadingZeros);
            found[ProblemKind.AllZero] = (values.Length - found.GetValueOrDefault(ProblemKind.Gap).Readings, 0, values.Length);
        }

        if (anyLoad && values.Length >= flatCount && !anyUse)
        {
            found[ProblemKind.OnlyExport] = (values.Length - found.GetValueOrDefault(ProblemKind.Gap).Readings, 0, values.Length);
        }

        return [.. found.Select(pair => new MeterProblem(
            meter.Home,
            pair.Key,
            pair.Value.Readings,
            new Interval(meter.Kw.TimeAt(pair.Value.From), meter.Kw.TimeAt(pair.Value.From + pair.Value.Length))))];
    }

    /// <summary>The kind as a phrase that follows "has".</summary>
    public static string Describe(this ProblemKind kind) => kind switch
    {
        ProblemKind.Gap => "gaps",
        ProblemKind.Spike => "spikes far above the usual peak",
        ProblemKind.Flat => "flat stretches of a day or more",
        ProblemKind.LeadingZeros => "a day or more of zeros at the start",
        ProblemKind.AllZero => "only zeros",
        ProblemKind.OnlyExport => "only export, although consumption should be positive",
        ProblemKind.NoReadings => "only empty cells",
        ProblemKind.Impossible => "spikes that no home can draw, which were left out",
        ProblemKind.MissingCode => "a code for missing readings, such as 999 or 9999, which was left out",
        ProblemKind.Duplicate => "duplicates with equal values, counted once",
        ProblemKind.ConflictingDuplicate => "duplicates with conflicting values, of which the last was kept",
        ProblemKind.IntervalChange => "a change of interval",
        _ => "a register that falls, which leaves a gap",
    };

    private static float SpikeThreshold(ReadOnlySpan<float> values)
    {
        var high = false;
        foreach (var value in values)
        {
            high |= Math.Abs(value) > SpikeFloorKw;
        }

        if (!high)
        {
            return SpikeFloorKw;
        }

        var sizes = values.ToArray().Where(float.IsFinite).Select(Math.Abs).ToArray();
        return Math.Max(SpikeFloorKw, SpikeFactor * sizes.Order().ElementAt((int)(0.99 * (sizes.Length - 1))));
    }
}
