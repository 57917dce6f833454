using System.IO.Compression;
using System.Text.Json;
using Hearthflex.Storage;

namespace Hearthflex.Tests.Promises;

/// <summary>
/// A zip in Stores holds a store, and what the version that wrote it said of it. A zip is never changed: a release adds its own.
/// </summary>
public sealed class StoreFixture
{
    internal const string SaidFile = "said.json", ErasedHome = "cottage";

    /// <summary>The commands that made something which no command reads back.</summary>
    private static readonly string[] Makers =
        ["identify --method paper", "identify", "thermal fit --method paper", "thermal fit", "learn", "keys create anna --role operator"];

    internal static string Folder => Path.Combine(Pin.Folder, "Stores");

    /// <summary>Writes Stores/schema-NN.zip, named after the number of migrations. Run it with <c>-explicit only</c>.</summary>
    [Fact(Explicit = true)]
    public void Fixture_IsWritten()
    {
        using var tour = new Tour();
        tour.FillStore();
        using (var store = Store.Open(tour.StorePath))
        {
            ServerRows.Write(store);
            LaterRows.Write(store);
            store.Erased.Add(ErasedHome);
        }

        var said = tour.ReadStore();
        foreach (var command in Makers)
        {
            said[command] = tour.Answers.Single(one => one.Command == command).Json;
        }

        var migrations = typeof(Store).Assembly.GetManifestResourceNames().Length;
        Assert.False(File.Exists($"{tour.StorePath}-wal"), "The store is still open, so its file is not whole.");
        using var zip = ZipFile.Open(Path.Combine(Folder, $"schema-{migrations:00}.zip"), ZipArchiveMode.Create);
        zip.CreateEntryFromFile(tour.StorePath, Path.GetFileName(tour.StorePath), CompressionLevel.SmallestSize);
        zip.CreateEntryFromFile(tour.Files.Write(JsonSerializer.Serialize(said)), SaidFile, CompressionLevel.SmallestSize);
    }
}
