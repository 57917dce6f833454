namespace Hearthflex.Tests;

/// <summary>The public data sets, which are not part of the repository.</summary>
internal static class Datasets
{
    /// <summary>The path of a data set's folder. Without it the test is skipped or, under CI, fails.</summary>
    public static string Folder(string name)
    {
        var root = Environment.GetEnvironmentVariable("HEARTHFLEX_DATASETS");
        if (!string.IsNullOrEmpty(root) && Directory.Exists(Path.Combine(root, name)))
        {
            return Path.Combine(root, name);
        }

        var remedy = $"Set HEARTHFLEX_DATASETS to a folder that holds {name}.";
        Assert.SkipWhen(string.IsNullOrEmpty(Environment.GetEnvironmentVariable("CI")), remedy);
        throw new DirectoryNotFoundException(remedy);
    }
}
