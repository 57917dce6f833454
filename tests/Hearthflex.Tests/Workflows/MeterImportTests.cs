using System.IO.Compression;
using System.Text;
using CsCheck;
using Hearthflex.Formats.Meter;
using Hearthflex.Formats.Tables;
using Hearthflex.Series;
using Hearthflex.Workflows.Importing;

namespace Hearthflex.Tests.Workflows;

public sealed class MeterImportTests : IDisposable
{
    private const string Plain = "home,time,kwh/a,@00:00Z,0.25/a,@00:15Z,0.5/a,@00:30Z,0.125";

    private readonly ImportFixture _meter = new(DataKind.Meter);

    public void Dispose() => _meter.Dispose();

    [Theory]
    [InlineData(Plain)]
    [InlineData("home,time,kw/a,@00:30Z,0.5/b,@00:00Z,9/a,@00:00Z,1/b,@01:00Z,9/a,@00:15Z,2")]
    [InlineData("home,time,Wh/a,@01:00+01:00,250/a,@01:15+0100,500/a,@01:30:00.000+01,1.25e2")]
    [InlineData("\uFEFF/Home ; Time ; kWh\r/a;@00:00Z; 0,25\r/;;\r/\r/\"a\";@00:15Z;0,5\r/a;@00:30Z;0,125;\r/")]
    [InlineData("time\ta\tb/@00:00Z\t1000\t/@00:15Z\t2000\t5/@00:30Z\t500\tNA", "W")]
    [InlineData("home,time,kw/a,@00:15Z,1/a,@00:30Z,2/a,@00:45Z,0.5", null, true)]
    [InlineData("home,time,kwh/a,@00:00Z,5000/a,@00:15Z,5000.25/a,@00:30Z,5000.75/a,@00:45Z,5000.875", null, false, true)]
    public void Layouts_GiveTheSamePower(string text, string? unit = null, bool atEnd = false, bool cumulative = false)
    {
        _meter.Add(text,
            new() { Unit = unit is null ? null : Enum.Parse<MeterUnit>(unit), StampsAtEnd = atEnd, Cumulative = cumulative });
        Assert.Equal([1, 2, 0.5f], _meter.Kw());
        Assert.Equal(ImportFixture.Day, _meter.Store.Readings.Span("a")!.Value.Start);
    }

    [Theory]
    [InlineData("home,time,kwh/a,@00:00,1", "line 2", "--zone")]
    [InlineData("home,time,kwh//a,@00:00Z,one", "line 3", "not a number")]
    [InlineData("home,time,kwh/a,@00:00Z,1,5", "line 2", "4 cells")]
    [InlineData("home;time;kwh/a;@00:00Z;0.5/a;@01:00Z;1,234", "line 3", "thousands")]
    [InlineData("home,time,kwh,note/a,@00:00Z,1,\"x/a,@01:00Z,1,y/a,@02:00Z,1,y", "line 2", "quotation")]
    [InlineData("home,time,kwh/a,06-01-2025 00:00,1", "line 2", "--dates")]
    [InlineData("home,time,kwh/a,@00:00Z,1/Total,@00:00Z,1", "line 3", "a sum")]
    [InlineData("home,time,kwh/a,@00:00Z,1/a\0,@01:00Z,1", "line 3", "control character")]
    [InlineData("time,a,b/@00:00Z,1,2", "line 1", "--unit")]
    [InlineData("home,time,kwh/a,@00:00Z,1/a,@12:00Z,1", "line 2", "--interval")]
    [InlineData("home,time,kwh/a,@00:00Z,250/a,@00:15Z,300", "line 3", "Wh or kWh")]
    [InlineData("home,time,kwh", "no values", "right file")]
    public void BadFile_GivesPlaceAndRemedy(string text, string place, string remedy) =>
        Assert.Matches($"{place}.*{remedy}", _meter.Refusal(text));

    [Fact]
    public void Register_IsRecognisedUnlessDenied()
    {
        var text = "home,time,kwh" + string.Concat(Enumerable.Range(0, 24).Select(i => $"/a,@{i:D2}:00Z,{i}"));
        Assert.Equal(23, _meter.Add(text).TotalKwh);
        Assert.Equal(276, _meter.Add(text, new() { Cumulative = false }).TotalKwh);
    }

    [Fact]
    public void Register_ThatDropsOutIsBridged()
    {
        _meter.Add("home,time,kwh/a,@00:00Z,50/a,@01:00Z,51/a,@02:00Z,0/a,@03:00Z,53/a,@04:00Z,55", new() { Cumulative = true });
        Assert.Equal([1, 1, 1, 2], _meter.Kw());
    }

    [Fact]
    public void Gzip_OfUtf16IsReadUnlessCutShort()
    {
        using var bytes = new MemoryStream();
        using (var text = new StreamWriter(new GZipStream(bytes, CompressionLevel.Fastest), Encoding.Unicode))
        {
            text.Write(File.ReadAllText(_meter.Write(Plain)));
        }

        Assert.Contains("cut short",
            Assert.Throws<InputException>(() => _meter.AddFiles([_meter.Files.Write(bytes.ToArray()[..^12])])).OnCommandLine());
        Assert.Equal(0.875, _meter.AddFiles([_meter.Files.Write(bytes.ToArray())]).TotalKwh);
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void RepeatedHour_FollowsTheOrderOfRows(bool newestFirst)
    {
        string[] clock = ["01:30", "02:00", "02:30", "02:00", "02:30", "03:00"];
        var rows = clock.Select((time, i) => $"/a,2024-10-27 {time},{i}");
        _meter.Add("home,time,kw" + string.Concat(newestFirst ? rows.Reverse() : rows), new() { Zone = ImportFixture.Zurich });
        Assert.Equal([0, 1, 2, 3, 4, 5], _meter.Kw());
        Assert.Equal(Instant.FromUtc(2024, 10, 26, 23, 30), _meter.Store.Readings.Span()!.Value.Start);
    }

    [Fact]
    public void Import_IsAllOrNothing()
    {
        var tooLarge = _meter.Write("home,time,kwh/z,@00:00Z,900/z,@01:00Z,800");
        Assert.Throws<InputException>(
            () => _meter.AddFiles([_meter.Write(Plain), tooLarge], new() { Zone = ImportFixture.Zurich }));
        Assert.Empty(_meter.Store.Homes.All());
        Assert.Null(_meter.Store.Settings.Zone);
    }

    [Fact]
    public void LaterFile_CorrectsButDoesNotErase()
    {
        _meter.Add(Plain);
        _meter.Add(Plain);
        _meter.Add("home,time,kwh/a,@00:00Z,1/a,@00:30Z,2");
        _meter.Add("home,time,kwh/a,@00:15Z,");
        Assert.Equal([4, 2, 8], _meter.Kw());
    }

    [Fact]
    public void LoneReading_TakesTheIntervalOfTheOtherHomes()
    {
        _meter.Add(Plain + "/new,@00:30Z,1");
        Assert.Equal([4], _meter.Kw("new"));
    }

    [Fact]
    public void Problems_AreReported()
    {
        var result = _meter.Add(Plain + "/a,@00:00Z,0.25/a,@00:15Z,1/a,@00:45Z,-9999/a,@01:00Z,1");
        Assert.Equal(
            [ProblemKind.Gap, ProblemKind.Impossible, ProblemKind.Duplicate, ProblemKind.ConflictingDuplicate],
            result.Problems.Select(problem => problem.Kind).Order());
        Assert.Equal([1, 4, 0.5f, float.NaN, 4], _meter.Kw());
    }

    [Theory]
    [InlineData("kw", 999, 1, 10)]
    [InlineData("wh", 9999, 300, 10)]
    [InlineData("w", 999, 300, 10)]
    [InlineData("w", 999, 1000, 0)]
    public void CommonCode_IsLeftOutUnlessItIsALoad(string unit, int code, int usual, int leftOut)
    {
        var rows = Enumerable.Range(0, 200)
            .Select(i => $"/a,{ImportFixture.Day + Duration.FromHours(i)},{(i % 20 == 5 ? code : usual + i % 3)}");
        var result = _meter.Add($"home,time,{unit}" + string.Concat(rows));
        Assert.Equal(
            leftOut, result.Problems.Where(problem => problem.Kind == ProblemKind.MissingCode).Sum(problem => problem.Readings));
        Assert.Equal(leftOut, _meter.Kw().Count(float.IsNaN));
    }

    [Theory]
    [InlineData(60, 15, false)]
    [InlineData(15, 60, false)]
    [InlineData(60, 15, true)]
    [InlineData(15, 60, true)]
    public void Interval_MayChange(int before, int after, bool atEnd)
    {
        int[] minutes = [.. Enumerable.Repeat(before, 20), .. Enumerable.Repeat(after, 20)];
        var rows =
            minutes.Select((_, i) => $"/a,{ImportFixture.Day + Duration.FromMinutes(minutes[..(atEnd ? i + 1 : i)].Sum())},1");
        _meter.Add("home,time,kwh" + string.Concat(rows), new() { StampsAtEnd = atEnd });
        Assert.Equal(minutes, _meter.Store.Readings.Recorded("a").Select(reading => reading.Seconds / 60));
        Assert.Equal(40, _meter.Kw().Sum());
    }

    [Fact]
    public void Export_IsPlainUtc()
    {
        _meter.Add("time,kwh/@01:00,0.017/@01:05,1.1", new() { Home = "a,b", Zone = ImportFixture.Zurich });
        Assert.Equal("home,time,kwh\n\"a,b\",2025-01-06T00:00:00Z,0.017\n\"a,b\",2025-01-06T00:05:00Z,1.1\n", _meter.Exported());
    }

    [Fact]
    public void Export_ImportsToTheSameReadings() =>
        Gen.Select(Gen.Int[1, 60], Gen.Select(Gen.Int[1, 3], Gen.Int[-90000, 200000], Gen.Bool).Array[1, 60]).Seeded().Sample(
            (minutes, rows) =>
            {
                using ImportFixture from = new(DataKind.Meter), to = new(DataKind.Meter);
                var time = ImportFixture.Day.ToUnixTimeSeconds();
                Reading[] readings = [.. rows.Select(row =>
                    new Reading(time += row.Item1 * minutes * 60, row.Item2 / 1e4f, (ushort)(minutes * 60), row.Item3))];
                from.Store.Readings.Save("a", readings);
                to.Add(from.Exported());
                Assert.Equal(readings, to.Store.Readings.Recorded("a"));
            }, iter: 20, threads: 1);

    [Fact]
    public void Spool_GivesBackWhatItSpilled()
    {
        var random = new Random(1);
        var rows = Enumerable.Range(0, 5000).Select(i => new MeterRow(
            random.Next(), i % 2 == 0 ? random.NextDouble() : random.Next(-99, 99) / 100.0,
                i / 2000, i % 2000, i % 5 == 0, i % 7 == 0)).ToList();
        using var spool = new RowSpool(budgetBytes: 1000);
        rows.ForEach(row => spool.Add(spool.TrackOf($"h{row.Time % 3}"), row));
        Assert.Equal(rows.Where(row => row.Time % 3 == 1), spool.Read(spool.TrackOf("h1")));
        Assert.NotEmpty(spool.TrackOf("h1").Spilled);
    }

    [Fact]
    public void NegativeCodeForMissing_IsLeftOut()
    {
        using var import = new ImportFixture(DataKind.Meter);
        var result = import.Add("home,time,kw/a,@00:00Z,1/a,@01:00Z,-999/a,@02:00Z,-8/a,@03:00Z,2");
        Assert.Equal([1, float.NaN, -8, 2], import.Kw());
        Assert.Contains(result.Warnings, warning => warning.OnCommandLine().Contains("left out", StringComparison.Ordinal));
    }
}
