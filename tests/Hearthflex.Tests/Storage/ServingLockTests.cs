using Hearthflex.Storage;

namespace Hearthflex.Tests.Storage;

public sealed class ServingLockTests
{
    [Theory]
    [InlineData("link.db")]
    [InlineData("link-to-link.db")]
    [InlineData("linked-folder/store.db")]
    [InlineData("linked-inner/up.db")]
    public void SymbolicLink_LeadsToTheSameLock(string other)
    {
        Assert.SkipWhen(OperatingSystem.IsWindows(), "Only an administrator may make links on Windows.");
        using var files = new Scratch();
        Directory.CreateDirectory(files.PathOf("real/inner"));
        using var first = Store.OpenOrCreate(files.PathOf("real/store.db"));
        File.CreateSymbolicLink(files.PathOf("link.db"), "real/store.db");
        File.CreateSymbolicLink(files.PathOf("link-to-link.db"), files.PathOf("link.db"));
        File.CreateSymbolicLink(files.PathOf("real/inner/up.db"), "../store.db");
        Directory.CreateSymbolicLink(files.PathOf("linked-folder"), "real");
        Directory.CreateSymbolicLink(files.PathOf("linked-inner"), "real/inner");
        using var second = Store.Open(files.PathOf(other));

        using var serving = first.LockForServing();
        Assert.Contains("Another server", Assert.Throws<InputException>(() => second.LockForServing()).Message);
    }
}
