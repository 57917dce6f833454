using Hearthflex.Series;

namespace Hearthflex.Tests.Series;

public class MeterCheckTests
{
    private static readonly float[] Usual = [.. Enumerable.Range(0, 200).Select(i => 1f + i % 7)];

    private static IEnumerable<(ProblemKind, int, long)> Find(float[] kw) =>
        MeterCheck.Find(new MeterSeries("a", new TimeSeries(NodaConstants.UnixEpoch, Duration.FromHours(1), kw)))
            .Select(problem => (problem.Kind, problem.Readings, problem.Worst.Start.ToUnixTimeSeconds() / 3600));

    [Fact]
    public void Find_PassesAnOrdinaryHome() => Assert.Empty(Find([.. Usual, 22, .. new float[23], .. Usual]));

    [Fact]
    public void Find_CountsAndPlacesEachKind() => Assert.Equal(
        [(ProblemKind.Gap, 3, 226), (ProblemKind.Spike, 1, 225), (ProblemKind.Flat, 30, 228), (ProblemKind.LeadingZeros, 24, 0)],
        Find([.. new float[24], .. Usual, float.NaN, 90, float.NaN, float.NaN, .. Enumerable.Repeat(0.5f, 30)]));

    [Fact]
    public void Find_NamesAHomeOfZerosOnce() => Assert.Equal([(ProblemKind.AllZero, 48, 0)], Find(new float[48]));

    [Fact]
    public void Find_NoticesAReversedSign() =>
        Assert.Equal([(ProblemKind.OnlyExport, 200, 0)], Find([.. Usual.Select(kw => -kw)]));

    [Fact]
    public void Find_PassesASolarRoof() => Assert.Empty(Find([.. Usual.Select(kw => kw - 6)]));
}
