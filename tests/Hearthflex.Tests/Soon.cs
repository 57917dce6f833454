namespace Hearthflex.Tests;

internal static class Soon
{
    /// <summary>Waits for what another thread will bring about. The limit only keeps a failing test from hanging.</summary>
    public static async Task Until(Func<Task<bool>> isSo)
    {
        for (var tries = 0; !await isSo(); tries++)
        {
            Assert.True(tries < 1200, "It did not come about within two minutes.");
            await Task.Delay(100, TestContext.Current.CancellationToken);
        }
    }

    public static Task Until(Func<bool> isSo) => Until(() => Task.FromResult(isSo()));
}
