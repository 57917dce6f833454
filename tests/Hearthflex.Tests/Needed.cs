namespace Hearthflex.Tests;

/// <summary>What a test needs from outside the repository. Without it the test is skipped or, under CI, fails.</summary>
internal static class Needed
{
    public static string Variable(string name, string remedy) =>
        Environment.GetEnvironmentVariable(name) is { Length: > 0 } value ? value : throw Missing($"{name} is not set. {remedy}");

    /// <summary>Skips the test. Under CI, it returns the failure to throw instead.</summary>
    public static InvalidOperationException Missing(string remedy)
    {
        Assert.SkipWhen(string.IsNullOrEmpty(Environment.GetEnvironmentVariable("CI")), remedy);
        return new InvalidOperationException(remedy);
    }
}
