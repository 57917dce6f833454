using Hearthflex.Formats.Tables;
using Hearthflex.Storage;
using Hearthflex.Workflows.Exporting;
using Hearthflex.Workflows.Importing;

namespace Hearthflex.Tests.Workflows;

/// <summary>A store to import into. In the text of a file, '/' ends a line and '@' is a day's date up to the hour.</summary>
internal sealed class ImportFixture(DataKind kind) : IDisposable
{
    public static readonly Instant Day = Instant.FromUtc(2025, 1, 6, 0, 0);
    public static readonly DateTimeZone Zurich = DateTimeZoneProviders.Tzdb["Europe/Zurich"];

    public Scratch Files { get; } = new();

    public Store Store { get; } = Store.Temporary();

    public ImportResult Add(string text, ImportOptions? options = null) => AddFiles([Write(text)], options);

    public ImportResult AddFiles(string[] files, ImportOptions? options = null) =>
        Import.Run(Store, kind, files, options ?? new());

    public string Write(string text) => Files.Write(text.Replace('/', '\n').Replace("@", "2025-01-06T"));

    public string Refusal(string text, ImportOptions? options = null) =>
        Assert.Throws<InputException>(() => Add(text, options)).OnCommandLine();

    public string Exported() => File.ReadAllText(Export.Run(Store, kind, Files.PathOf("out.csv")).File);

    public float[] Kw(string home = "a") => Store.Readings.Read(home)!.Kw.Values.ToArray();

    public void Dispose()
    {
        Store.Dispose();
        Files.Dispose();
    }
}
