using System.IO.Compression;
using System.Text;
using CsCheck;
using Hearthflex.Formats;
using Hearthflex.Formats.Tables;
using Hearthflex.Tests.Workflows;
using Hearthflex.Workflows.Importing;
using Parquet.Serialization;

namespace Hearthflex.Tests.Formats.Tables;

public sealed class TableImportTests : IDisposable
{
    private const string Weather = "time,temperature_c\n2025-01-06T00:00Z,5\n2025-01-06T01:00Z,-2.5\n";

    private static readonly ImportOptions InZurich = new() { Zone = ImportFixture.Zurich };

    private readonly ImportFixture _weather = new(DataKind.Weather);

    [Theory]
    [InlineData("Datum;Zeit;Außentemperatur\n06.01.2025;01:00;5\n06.01.2025;02:00;-2,5\n06.01.2025;03:00;-999")]
    [InlineData("Date,Outdoor Temperature (°F),Dew point (°F)\n6 Jan 2025 1:00 AM,41,1\n6 Jan 2025 2:00 AM,27.5,1")]
    [InlineData(
        "latitude,longitude,utc_offset_seconds\n47,8,7200\n\ntime,temperature_2m (°C)\n2025-01-06T02:00,5\n2025-01-06T03:00,-2.5")]
    public void Weather_IsTheSameInAnyLayout(string text) => AssertPlain(_weather.Files.Write(text));

    [Fact]
    public void OpenMeteosSun_IsCentredOnItsStamp()
    {
        _weather.Add("time,temperature_2m (°C),shortwave_radiation (Wm²)/@10:00Z,5,100/@11:00Z,5,200");
        Assert.Contains("T10:00:00Z,5,150,", _weather.Exported());
    }

    [Fact]
    public void Weather_WithoutItsUnitIsRefused() => Assert.Contains("°C or °F", _weather.Refusal("time,temperature/@00:00Z,40"));

    [Theory]
    [InlineData("01:30=0 02:00=1 02:30=2 02:00=3 02:30=4 03:00=5")]
    [InlineData("01:30=0 02:00=1 02:00=3 02:30=2 02:30=4 03:00=5")]
    [InlineData("03:00=5 02:30=4 02:00=3 02:30=2 02:00=1 01:30=0")]
    public void Prices_InTheRepeatedHourFollowTheRows(string rows)
    {
        var text = "Zeit;Preis (ct/kWh)" + string.Concat(rows.Split(' ').Select(row => $"\n26.10.2025 {row.Replace('=', ';')}"));
        Assert.Equal(
            [0, 10, 20, 30, 40, 50], PriceFile.Read(_weather.Files.Write(text), InZurich).Select(price => price.DayAhead!.Value));
    }

    [Fact]
    public void Event_MayHaveItsDateApart()
    {
        using var events = new ImportFixture(DataKind.Events);
        var result = events.Add("Trial 1//Event;Home;Date;Start;End/e;a;06.01.2025;23:00;01:00", InZurich);
        Assert.Equal((Instant.FromUtc(2025, 1, 6, 22, 0), Instant.FromUtc(2025, 1, 7, 0, 0)), (result.From, result.Until));
    }

    [Fact]
    public void Workbook_IsRead() => AssertPlain(_weather.Files.Write(Workbook()));

    [Fact]
    public void Workbook_WarnsOfTheShortSheetThatItLeavesOut()
    {
        var file = _weather.Files.Write(Workbook(hoursOnSecondSheet: 30));
        var whole = _weather.AddFiles([file], InZurich);
        Assert.Equal(30, whole.Readings);
        Assert.Contains(
            "only the sheet 'B' was read, and shorter ones were left out: 'A'", Assert.Single(whole.Warnings).OnCommandLine());

        var named = _weather.AddFiles([Path.Join(file, "A")], InZurich);
        Assert.Equal(2, named.Readings);
        Assert.Empty(named.Warnings);
    }

    [Fact]
    public void Name_InAGuessedEncodingIsWarnedOf()
    {
        const string Text = "home,time,kwh\nMüller,2025-01-06T00:00Z,1\nMüller,2025-01-06T01:00Z,2";
        using var meter = new ImportFixture(DataKind.Meter);
        Assert.Empty(meter.AddFiles([meter.Files.Write(Encoding.UTF8.GetBytes(Text))]).Warnings);
        var guessed = meter.AddFiles([meter.Files.Write(Encoding.Latin1.GetBytes(Text))]);
        Assert.Contains("Windows-1252. If the name 'Müller' is wrong", Assert.Single(guessed.Warnings).OnCommandLine());
    }

    [Fact]
    public async Task Parquet_IsRead() => AssertPlain(_weather.Files.Write(await Parquet()));

    [Fact]
    public void ArchiveInAFolder_IsReadWhole()
    {
        var rows = Weather.Split('\n');
        _weather.Files.Write(
            Zip(("a/1.csv", $"{rows[0]}\n{rows[1]}"), ("2.csv", $"{rows[0]}\n{rows[2]}"), ("__MACOSX/._2.csv", "?")), "w.zip");
        AssertPlain(_weather.Files.PathOf(""));
    }

    [Fact]
    public void Archive_ThatExpandsTooFarIsRefused() => Assert.Contains("times its size",
        Assert.Throws<InputException>(
            () => _weather.AddFiles([_weather.Files.Write(Zip(("a.csv", new string('\n', 70 << 20))))])).Message);

    [Theory]
    [InlineData("Weather", "Station 7\nDatum;Zeit;Temperatur (°C)\n06.01.2025;01:00;5\n06.01.2025;02:00;-2,5\nSumme;;1")]
    [InlineData("Meter", "home,time,kwh\na,1/16/25 1:00 AM,\"1,234.5\"\na,1/16/25 2:00 AM,2")]
    [InlineData("Prices", "Period,price_eur_mwh\n2025-01-06 01:00 - 2025-01-06 02:00,50\n2025-01-06 02:00 - 2025-01-06 03:00,60")]
    [InlineData("Thermostat", "home,time,indoor_c,mode,hvac_kw\na,1736186400,20,heat,1\na,1736186700,20.5,heat,0")]
    [InlineData("Homes", "home,rated_kw,quiet_hours,enrolled_from\na,2.5,22:00-06:00,6 Jan 2025\nb,,,")]
    [InlineData("Events", "event,home,date,start,end\ne,a,2025-01-06,17:00,18:00\ne,b,2025-01-06,17:00,18:00")]
    public void MutatedText_IsReadOrRefused(string kind, string text) =>
        Mutate(Enum.Parse<DataKind>(kind), Encoding.UTF8.GetBytes(text));

    [Fact]
    public async Task MutatedBinary_IsReadOrRefused()
    {
        Mutate(DataKind.Weather, Workbook());
        Mutate(DataKind.Weather, Zip(("a.csv", Weather)));
        Mutate(DataKind.Weather, await Parquet());
    }

    public void Dispose() => _weather.Dispose();

    private static void Mutate(DataKind kind, byte[] original)
    {
        using var fixture = new ImportFixture(kind);
        var likely = Gen.OneOf(Gen.Byte, Gen.Char["0129,;.:-/\"\n '#"].Select(letter => (byte)letter));
        Gen.Select(Gen.Int[0, original.Length - 1], Gen.Int[0, 3], likely.Array[0, 3]).Array[1, 3].Seeded().Sample(edits =>
        {
            var bytes = edits.Aggregate(
                original, (all, edit) => [.. all.Take(edit.Item1), .. edit.Item3, .. all.Skip(edit.Item1 + edit.Item2)]);
            var error = Record.Exception(() => fixture.AddFiles([fixture.Files.Write(bytes, "file")], InZurich));
            Assert.True(error is null or InputException, error?.ToString());
        }, iter: 100, threads: 1);
    }

    private static byte[] Zip(params (string Name, string Text)[] files)
    {
        using var bytes = new MemoryStream();
        using (var zip = new ZipArchive(bytes, ZipArchiveMode.Create))
        {
            foreach (var (name, text) in files)
            {
                using var writer = new StreamWriter(zip.CreateEntry(name).Open());
                writer.Write(text);
            }
        }

        return bytes.ToArray();
    }

    private static byte[] Workbook(int hoursOnSecondSheet = 0)
    {
        const string Main = "xmlns='http://schemas.openxmlformats.org/spreadsheetml/2006/main'";
        const string Links = "http://schemas.openxmlformats.org/officeDocument/2006/relationships";
        static string Relationships(params (string Type, string Target)[] links) =>
            "<Relationships xmlns='http://schemas.openxmlformats.org/package/2006/relationships'>"
            + string.Concat(links.Select(
                link => $"<Relationship Id='{link.Target}' Type='{Links}/{link.Type}' Target='{link.Target}'/>"))
            + "</Relationships>";
        const string Header = "<row><c t='str'><v>time</v></c><c t='str'><v>temperature_c</v></c></row>";
        var hours = string.Concat(Enumerable.Range(0, hoursOnSecondSheet)
            .Select(hour => $"<row><c s='1'><v>{45663 + hour / 24.0}</v></c><c><v>1</v></c></row>"));
        return Zip(
            ("[Content_Types].xml", "<Types/>"),
            ("_rels/.rels", Relationships(("officeDocument", "xl/workbook.xml"))),
            ("xl/_rels/workbook.xml.rels", Relationships(("worksheet", "sheet.xml"), ("worksheet", "b.xml"), ("styles", "styles.xml"))),
            ("xl/workbook.xml",
                $"<workbook {Main} xmlns:r='{Links}'><sheets><sheet name='A' sheetId='1' r:id='sheet.xml'/>"
                + "<sheet name='B' sheetId='2' r:id='b.xml'/></sheets></workbook>"),
            ("xl/b.xml", $"<worksheet {Main}><sheetData>{(hours == "" ? "" : Header + hours)}</sheetData></worksheet>"),
            ("xl/styles.xml", $"<styleSheet {Main}><cellXfs><xf numFmtId='0'/><xf numFmtId='22'/></cellXfs></styleSheet>"),
            ("xl/sheet.xml", $"<worksheet {Main}><sheetData>{Header}"
                + "<row><c s='1'><v>45663.0416666</v></c><c><v>5</v></c></row>"
                + "<row><c s='1'><v>45663.0833333</v></c><c><v>-2.5</v></c></row></sheetData></worksheet>"));
    }

    private static async Task<byte[]> Parquet()
    {
        using var bytes = new MemoryStream();
        var day = ImportFixture.Day.ToDateTimeUtc();
        await ParquetSerializer.SerializeAsync(
            [new { time = day, temperature_c = 5.0 }, new { time = day.AddHours(1), temperature_c = -2.5 }], bytes);
        return bytes.ToArray();
    }

    private void AssertPlain(string path)
    {
        using var plain = new ImportFixture(DataKind.Weather);
        plain.Add(Weather);
        _weather.AddFiles([path], InZurich);
        Assert.Equal(plain.Exported(), _weather.Exported());
    }
}
