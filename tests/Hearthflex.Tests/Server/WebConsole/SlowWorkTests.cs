using Hearthflex.Server.WebConsole;

namespace Hearthflex.Tests.Server.WebConsole;

public sealed class SlowWorkTests
{
    [Fact]
    public async Task NewVersion_IsWorkedOnOnce_WhileTheOldValueStandsIn()
    {
        using var finish = new ManualResetEventSlim();
        var (slow, runs) = (new SlowWork(), 0);
        string Second()
        {
            Interlocked.Increment(ref runs);
            finish.Wait(TestContext.Current.CancellationToken);
            return "second";
        }

        await Soon.Until(async () => (await slow.Get("key", 1, () => "first")).IsCurrent);
        Assert.Equal(new("first", false), await slow.Get("key", 2, Second));
        Assert.Equal(new("first", false), await slow.Get("key", 2, Second));
        finish.Set();
        await Soon.Until(async () => await slow.Get("key", 2, Second) == new Slow<string>("second", true));
        Assert.Equal(1, runs);
    }

    [Fact]
    public Task Fault_ReachesThePage() => Assert.ThrowsAsync<InputException>(() =>
    {
        var slow = new SlowWork();
        return Soon.Until(async () => (await slow.Get<string>("key", 1, () => throw new InputException("No."))).IsCurrent);
    });
}
