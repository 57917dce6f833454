using Hearthflex.Planning;
using Hearthflex.Series;
using Hearthflex.Storage;
using Hearthflex.Verification;
using Hearthflex.Workflows.Verifying;

namespace Hearthflex.Tests.Workflows;

public sealed class VerifyTests
{
    [Theory]
    [InlineData(1, false)]
    [InlineData(9, false)]
    [InlineData(9, true)]
    public void Verify_CountsEveryHome_WhenAnImportEndsWhileItReads(int homesReadBefore, bool isCached)
    {
        using var store = Store.Temporary();
        var window = new Interval(Instant.FromUtc(2025, 2, 3, 17, 0), Instant.FromUtc(2025, 2, 3, 18, 0));
        var (start, homes) = (window.Start.ToUnixTimeSeconds(), Enumerable.Range(0, 10).Select(i => $"h{i}").ToList());
        homes.ForEach(home => store.Readings.Save(
            home, [.. Enumerable.Range(-24 * 28, 24 * 28).Select(hour => new Reading(start + 3600 * hour, 2, 3600))]));
        var flexEvent = new FlexEvent(
            "e", window, homes.ConvertAll(home => new Command(home, CommandAction.Block, window.Start, window.End)), [],
            EventStatus.Imported);
        var (cache, reads) = (new MeterCache(store), 0);
        TimeSeries? Read(string home, Interval span)
        {
            if (reads++ == homesReadBefore)
            {
                homes.ForEach(each => store.Readings.Save(each, [new Reading(start, 0.5f, 3600)]));
            }

            return isCached ? cache.Read(home, span) : store.Readings.Read(home, span)?.Kw;
        }

        var result = Verify.Measurer(store, Read, BaselineKind.Parse("10-in-10"), null)(flexEvent);

        Assert.Equal(10 * (2 - 0.5), result.ReductionKw.Mean, 1e-3);
        Assert.Empty(result.LeftOutHomes);
    }
}
