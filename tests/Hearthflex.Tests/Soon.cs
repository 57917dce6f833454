namespace Hearthflex.Tests;

internal static class Soon
{
    /// <summary>It only keeps a failing test from hanging.</summary>
    public static readonly TimeSpan Limit = TimeSpan.FromMinutes(5);

    /// <summary>Waits for what another thread will bring about.</summary>
    public static async Task Until(Func<Task<bool>> isSo)
    {
        for (var tries = 0; !await isSo(); tries++)
        {
            Assert.True(100 * tries < Limit.TotalMilliseconds, $"It did not come about within {Limit.TotalMinutes} minutes.");
            await Task.Delay(100, TestContext.Current.CancellationToken);
        }
    }

    public static Task Until(Func<bool> isSo) => Until(() => Task.FromResult(isSo()));
}
