namespace Hearthflex.Verification;

/// <summary>
/// The total of some homes, summed as they are read. A home's gap is filled with its usual load at that time of day, moved by
/// as much as the other homes differ from theirs.
/// </summary>
internal sealed class GroupLoad(BaselineGrid grid)
{
    private readonly double[] _kw = new double[grid.Count];
    private readonly double[] _absentUsualKw = new double[grid.Count], _absentSize = new double[grid.Count];
    private readonly int[] _absent = new int[grid.Count];
    private readonly double[] _usualKw = new double[24];
    private double _size;

    public int Homes { get; private set; }

    /// <summary>A home's mean for each local hour before the event.</summary>
    public static double[] UsualKw(BaselineGrid grid, ReadOnlySpan<float> kw)
    {
        double[] sums = new double[24], counts = new double[24];
        for (var i = 0; i < grid.Origin; i++)
        {
            if (!float.IsNaN(kw[i]))
            {
                sums[grid.MinuteOfDay[i] / 60] += kw[i];
                counts[grid.MinuteOfDay[i] / 60]++;
            }
        }

        var mean = sums.Sum() / counts.Sum();
        return [.. sums.Zip(counts, (sum, count) => count > 0 ? sum / count : mean)];
    }

    public void Add(ReadOnlySpan<float> kw, double[] usualKw)
    {
        var size = usualKw.Average(Math.Abs) + 1e-3;
        Homes++;
        _size += size;
        for (var hour = 0; hour < 24; hour++)
        {
            _usualKw[hour] += usualKw[hour];
        }

        for (var i = 0; i < kw.Length; i++)
        {
            if (float.IsNaN(kw[i]))
            {
                _absentUsualKw[i] += usualKw[grid.MinuteOfDay[i] / 60];
                _absentSize[i] += size;
                _absent[i]++;
            }
            else
            {
                _kw[i] += kw[i];
            }
        }
    }

    /// <summary>Where over half of the homes or of their load is absent, the total is missing, or else the usual one.</summary>
    public double[] TotalKw(bool usualInGaps = false) =>
    [
        .. _kw.Select((kw, i) =>
        {
            var usual = _usualKw[grid.MinuteOfDay[i] / 60];
            return 2 * _absent[i] > Homes || 2 * _absentSize[i] > _size
                ? usualInGaps ? usual : double.NaN
                : kw + _absentUsualKw[i] + (kw - usual + _absentUsualKw[i]) * _absentSize[i] / (_size - _absentSize[i]);
        }),
    ];
}
