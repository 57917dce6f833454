namespace Hearthflex.Tests.Server.Devices;

internal static class Soon
{
    /// <summary>Waits for what another thread will bring about. The limit only keeps a failing test from hanging.</summary>
    public static async Task Until(Func<bool> holds)
    {
        for (var tries = 0; !holds(); tries++)
        {
            Assert.True(tries < 2400, "It did not happen in two minutes.");
            await Task.Delay(50, TestContext.Current.CancellationToken);
        }
    }
}
