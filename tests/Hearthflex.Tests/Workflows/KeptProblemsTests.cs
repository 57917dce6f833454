using Hearthflex.Series;
using Hearthflex.Workflows.Importing;

namespace Hearthflex.Tests.Workflows;

public sealed class KeptProblemsTests : IDisposable
{
    private readonly ImportFixture _meter = new(DataKind.Meter);

    public void Dispose() => _meter.Dispose();

    [Fact]
    public void Problems_AreCountedByHomeAndSummedOverImports()
    {
        Add("a", 0, 1, 2, 4, 5);
        Add("a", 10, 11, 12, 15, 16);
        Add("b", 0, 1, 2, 4, 5);
        Add("c", 0, 1, 2);
        Assert.Equal(new() { [ProblemKind.Gap] = 2 }, _meter.Store.Problems.CountByKind());
        Assert.Equal([new MeterProblem("a", ProblemKind.Gap, 3, Hours(13, 15))], _meter.Store.Problems.Of("a"));
    }

    [Fact]
    public void Problems_OfTheSameStretchAreReplaced()
    {
        Add("a", 0, 1, 1, 2, 4, 5);
        Add("a", 0, 1, 1, 2, 4, 5);
        Assert.Equal(
            [(ProblemKind.Gap, 1), (ProblemKind.Duplicate, 1)], _meter.Store.Problems.Of("a")
                .Select(one => (one.Kind, one.Readings)));
        Add("a", 0, 1, 2, 3, 4, 5);
        Assert.Empty(_meter.Store.Problems.CountByKind());
    }

    [Fact]
    public void Problems_MendedInPartKeepTheRest()
    {
        Add("a", 0, 1, 2, 4, 5, 6, 10, 11);
        Add("a", 7, 8, 9);
        Assert.Equal([new MeterProblem("a", ProblemKind.Gap, 1, Hours(3, 4))], _meter.Store.Problems.Of("a"));
    }

    [Fact]
    public void Problems_GoWithAnErasedHome()
    {
        Add("a", 0, 1, 2, 4, 5);
        Add("b", 0, 1, 2, 4, 5);
        _meter.Store.Erase("a");
        Assert.Empty(_meter.Store.Problems.Of("a"));
        Assert.Single(_meter.Store.Problems.Of("b"));
    }

    private static Interval Hours(int from, int until) =>
        new(ImportFixture.Day + Duration.FromHours(from), ImportFixture.Day + Duration.FromHours(until));

    private void Add(string home, params int[] hours) =>
        _meter.Add("home,time,kwh" + string.Concat(hours.Select(hour => $"/{home},@{hour:00}:00:00Z,{1 + hour % 2}")));
}
