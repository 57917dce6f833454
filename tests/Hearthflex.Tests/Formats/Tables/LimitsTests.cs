using System.IO.Compression;
using Hearthflex.Formats.Tables;
using Hearthflex.Tests.Workflows;
using Hearthflex.Workflows.Importing;

namespace Hearthflex.Tests.Formats.Tables;

public sealed class LimitsTests : IDisposable
{
    private readonly ImportFixture _meter = new(DataKind.Meter);

    public void Dispose() => _meter.Dispose();

    [Fact]
    public void Gzip_ThatExpandsTooFarIsRefused()
    {
        var bytes = new MemoryStream();
        using (var gzip = new GZipStream(bytes, CompressionLevel.SmallestSize))
        {
            Fill(gzip);
        }

        using var file = new TextFile(_meter.Files.Write(bytes.ToArray()));
        Assert.Contains("unpacks to over", Assert.Throws<InputException>(() =>
        {
            var block = new char[1 << 16];
            while (file.Reader.Read(block) > 0)
            {
            }
        }).Message);
    }

    [Fact]
    public void Zip_ThatExpandsTooFarIsRefused()
    {
        var bytes = new MemoryStream();
        using (var zip = new ZipArchive(bytes, ZipArchiveMode.Create))
        {
            using var entry = zip.CreateEntry("a.csv", CompressionLevel.SmallestSize).Open();
            Fill(entry);
        }

        Assert.Contains(
            "unpacks to over", Assert.Throws<InputException>(() => _meter.AddFiles([_meter.Files.Write(bytes.ToArray())]))
                .Message);
    }

    [Fact]
    public void Times_OverACenturyApartAreRefused() =>
        Assert.Contains("100 years", _meter.Refusal("home,time,kwh/a,@00:00Z,1/a,2150-01-06T00:00Z,1"));

    private static void Fill(Stream stream)
    {
        var block = new byte[1 << 20];
        Array.Fill(block, (byte)'x');
        for (var written = 0L; written <= Limits.BytesOfAnyExpansion; written += block.Length)
        {
            stream.Write(block);
        }
    }
}
