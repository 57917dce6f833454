using CsCheck;
using Hearthflex.Series;

namespace Hearthflex.Tests.Series;

public class TimeSeriesTests
{
    private static readonly Instant Midnight = Instant.FromUtc(2025, 1, 6, 0, 0);

    private static TimeSeries Quarters(params float[] values) => new(Midnight, Duration.FromMinutes(15), values);

    private static Interval Minutes(int from, int until) =>
        new(Midnight + Duration.FromMinutes(from), Midnight + Duration.FromMinutes(until));

    [Fact]
    public void Mean_WeighsPartsOfIntervals() =>
        Assert.Equal((5 * 1 + 15 * 4) / 20.0, Quarters(1, 4, 9).Mean(Minutes(10, 30)), 9);

    [Fact]
    public void Mean_IsMissingWhenAPartIs()
    {
        Assert.True(double.IsNaN(Quarters(1, float.NaN).Mean(Minutes(0, 20))));
        Assert.True(double.IsNaN(Quarters(1, 2).Mean(Minutes(0, 31))));
    }

    [Fact]
    public void Slice_KeepsWholeIntervalsOnly() =>
        Assert.Equal([2f, 3f], Quarters(1, 2, 3, 4).Slice(Minutes(1, 59)).Values.ToArray());

    [Fact]
    public void Without_BlanksEveryIntervalTouched() =>
        Assert.Equal([1f, float.NaN, float.NaN, 4f], Quarters(1, 2, 3, 4).Without([Minutes(29, 45)]).Values.ToArray());

    [Fact]
    public void Interpolate_IsLinearBetweenStamps() => Assert.Equal(2, Quarters(1, 4).Interpolate(Minutes(5, 5).Start), 6);

    [Fact]
    public void Resample_KeepsEnergy() =>
        Gen.Int[1, 20].SelectMany(hours => Gen.Float[-10, 10].Array[hours * 4]).Seeded().Sample(
            values => Math.Abs(Quarters(values).Resample(Duration.FromHours(1)).Values.ToArray().Sum() - values.Sum() / 4) < 1e-3,
            threads: 1);
}
