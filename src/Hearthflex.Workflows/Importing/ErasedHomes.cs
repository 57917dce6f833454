namespace Hearthflex.Workflows.Importing;

internal static class ErasedHomes
{
    /// <summary>It names none, since a job's warnings are kept in the store.</summary>
    public static Problem[] Warning(IReadOnlyCollection<string> skipped) => skipped.Count switch
    {
        0 => [],
        1 => ["1 home was skipped because it was erased. Enrol it again to import its data."],
        var count => [$"{count:N0} homes were skipped because they were erased. Enrol a home again to import its data."],
    };
}
