namespace Hearthflex.Tests;

/// <summary>The public data sets, which are not part of the repository.</summary>
internal static class Datasets
{
    /// <summary>The path of a data set's folder. Without it the test is skipped or, under CI, fails.</summary>
    public static string Folder(string name)
    {
        var remedy = $"Set HEARTHFLEX_DATASETS to a folder that holds {name}.";
        var folder = Path.Combine(Needed.Variable("HEARTHFLEX_DATASETS", remedy), name);
        return Directory.Exists(folder) ? folder : throw Needed.Missing(remedy);
    }
}
