using System.Text;
using CsCheck;
using Hearthflex.Formats.Standards;
using Hearthflex.Formats.Tables;
using Hearthflex.Series;
using Hearthflex.Tests.Workflows;
using Hearthflex.Workflows.Exporting;
using Hearthflex.Workflows.Importing;
using static Hearthflex.Tests.Formats.Standards.Samples;

namespace Hearthflex.Tests.Formats.Standards;

public sealed class KnownFormatsTests : IDisposable
{
    private static readonly Instant Day = ImportFixture.Day;
    private readonly ImportFixture _meter = new(DataKind.Meter), _weather = new(DataKind.Weather), _prices = new(DataKind.Prices);

    public void Dispose()
    {
        _meter.Dispose();
        _weather.Dispose();
        _prices.Dispose();
    }

    [Fact]
    public void GreenButton_SeveralPointsAndFlows_AreNettedWithoutGas()
    {
        var result = Add(_meter, Feed(
            Channel("a", 1, 0, [2000, 1000]), Channel("a", 19, -3, [500_000, 3_000_000]), Channel("a", 4, 0, [1500, -2000]),
            Channel("b", 1, 3, [4], quality: 8), Channel("gas", 1, 0, [7, 7], unit: 169)));
        Assert.Equal((2, Day), (result.Homes, result.From));
        Assert.Equal([1.5f, -2], _meter.Kw());
        Assert.Equal(new Reading(Day.ToUnixTimeSeconds(), 4, 3600, true), Assert.Single(_meter.Store.Readings.Recorded("b")));
    }

    [Fact]
    public void Nem12_ChannelsAndFlags_AreNettedInMarketTime()
    {
        var text =
            "100,NEM12,202501070000,A,B\n" + Nem12("E1", "kWh", 30, "1", "V") + "400,1,1,S14,,\n400,2,2,N,,\n400,3,48,A,,\n"
            + Nem12("B1", "WH", 15, "100") + Nem12("Q1", "kVArh", 30, "9") + "900\n";
        var result = Add(_meter, text, new() { Zone = DateTimeZoneProviders.Tzdb["Australia/Sydney"] });
        Assert.Equal(Day - Duration.FromHours(10), result.From);
        Assert.Equal(47 * 0.8, result.TotalKwh!.Value, 4);
        Assert.Equal([true, false], _meter.Store.Readings.Recorded("a")[..2].Select(reading => reading.Estimated));
    }

    [Fact]
    public void Nem12_DayMissingFromOneChannel_IsMissingNotZero()
    {
        string Days(string suffix, string value, params int[] days) => string.Concat(
            days.Select(day => Nem12(suffix, "kWh", 60, value).Replace("20250106", $"2025010{day}", StringComparison.Ordinal)));
        var result = Add(_meter, Days("E1", "3", 6, 7, 8) + Days("B1", "1", 6, 8));
        Assert.Equal((48, 96), (result.Readings, result.TotalKwh));
    }

    [Theory]
    [InlineData("green-button-pge.xml")]
    [InlineData("green-button-puc.xml")]
    [InlineData("nem12.csv")]
    public void Meter_RealExport_GivesItsTotalAndPeak(string name)
    {
        var folder = Datasets.Folder("exports");
        var expected = File.ReadLines(Path.Combine(folder, "expected.csv")).Select(line => line.Split(','))
            .Single(row => row[0] == name);
        double Number(int column) => double.Parse(expected[column], System.Globalization.CultureInfo.InvariantCulture);
        Assert.Equal(Number(3), _meter.AddFiles([Path.Combine(folder, name)]).TotalKwh!.Value, 0.001);
        var peak = _meter.Store.Readings.Recorded(_meter.Store.Homes.All().Single().Id).MaxBy(reading => reading.Kw);
        Assert.Equal(expected[4], Stamp.Format(Instant.FromUnixTimeSeconds(peak.Start)));
        Assert.Equal(Number(5), peak.Kw * peak.Seconds / 3600.0, 0.001);
    }

    [Fact]
    public void Dwd_MissingCode_IsLeftOut()
    {
        Add(_weather, Dwd, new() { Zone = ImportFixture.Zurich });
        Assert.Equal([new(Day, -1.5f), new(Day + Duration.FromHours(2), 2.5f)], _weather.Store.Weather.Read("44").Samples);
    }

    [Fact]
    public void OpenMeteo_LocalFahrenheit_IsUtcCelsiusWithCentredSun() => Assert.Equal(
        [new WeatherSample(Day, 0, 200, Day), new WeatherSample(Day + Duration.FromHours(1), 10, 300, Day)],
        OpenMeteo.Parse(Forecast, "forecast", Day));

    [Theory]
    [InlineData("2011,2,28", "2007,3,1", 2024, new[] { 0f, 0, 1 })]
    [InlineData("2020,2,29", "2020,3,1", null, new[] { 0f, 1 })]
    [InlineData("2020,2,29", "2020,3,1", 2023, new[] { 1f })]
    public void Epw_Latin1AroundLeapDay_FillsTheYear(string first, string second, int? year, float[] expected)
    {
        _weather.AddFiles([_weather.Files.Write(Encoding.Latin1.GetBytes(Epw(first, second)))], new() { Year = year });
        var samples = _weather.Store.Weather.Read("default").Samples;
        Assert.Equal(expected, samples.Select(sample => sample.TemperatureC));
        Assert.Equal(Instant.FromUtc(year ?? 2020, 3, 1, 0, 0) - Duration.FromHours(1), samples[^1].Time);
    }

    [Fact]
    public void EntsoeXml_OverlappingSeries_TakeTheFirstAuctionAtItsFinest()
    {
        var text = Entsoe(Auction("BE", 1, 15, (1, 10), (3, -5)), Auction("BE", 1, 60, (1, 7)),
            Auction("BE", 2, 15, (1, 99)), Auction("NL", 1, 60, (1, 3)));
        Assert.Contains(
            "BE, NL. Choose one with --area", Assert.Throws<InputException>(() => Add(_prices, text)).OnCommandLine());
        Add(_prices, text, new() { Area = "be" });
        Assert.Equal([10, 10, -5, -5], _prices.Store.Prices.All().Select(price => price.DayAhead!.Value));
    }

    [Theory]
    [InlineData("2024-10-27T00:00:00Z", 8, "27.10.2024 02:00 - 27.10.2024 03:00", "27.10.2024 02:00 - 27.10.2024 03:00")]
    [InlineData("2024-03-31T00:00:00Z", 8, "31.03.2024 01:00 - 31.03.2024 02:00", "31.03.2024 03:00 - 31.03.2024 04:00")]
    [InlineData("2025-10-26T00:45:00Z", 2,
        "26/10/2025 02:45:00 (CEST) - 26/10/2025 02:00:00 (CET)", "26/10/2025 02:00:00 (CET) - 26/10/2025 02:15:00 (CET)")]
    [InlineData("2025-03-30T00:45:00Z", 2,
        "30/03/2025 01:45:00 (CET) - 30/03/2025 03:00:00 (CEST)", "30/03/2025 03:00:00 (CEST) - 30/03/2025 03:15:00")]
    public void EntsoeCsv_ClockChange_HasNoGapOrOverlap(string from, int quarters, string first, string second)
    {
        var result = Add(_prices, EntsoeCsv(first, second));
        Assert.Equal(
            (from, quarters * 15.0), (Stamp.Format(result.From!.Value), (result.Until - result.From)!.Value.TotalMinutes));
        Assert.Equal(Enumerable.Range(0, quarters).Select(i => (double?)(2 * i / quarters)),
            _prices.Store.Prices.All().Select(price => price.DayAhead));
    }

    [Fact]
    public void EntsoeCsv_OlderLayout_SkipsTheLostHourAndMissingPrices()
    {
        Add(_prices, """
            "MTU (CET/CEST)","Day-ahead Price [EUR/MWh]","Currency","BZN|BE"
            "31.03.2024 01:00 - 31.03.2024 02:00","-1.25","EUR"
            "31.03.2024 02:00 - 31.03.2024 03:00","",""
            "31.03.2024 03:00 - 31.03.2024 04:00","n/e","EUR"
            "31.03.2024 04:00 - 31.03.2024 05:00","8.50","EUR"
            """);
        Assert.Equal(
            [(0, -1.25), (2, 8.5)],
                _prices.Store.Prices.All().Select(price => (price.Time.InUtc().Hour, price.DayAhead!.Value)).Distinct());
    }

    [Theory]
    [InlineData(Elia, 40.5, 10.5)]
    [InlineData("datetime;resolutioncode;systemimbalance;imbalanceprice\n2025-01-06T00:00:00+00:00;PT15M;3.0;-7.5\n", -7.5, -7.5)]
    public void Elia_EitherLayout_GivesShortAndLong(string text, double isShort, double isLong)
    {
        Add(_prices, text);
        Assert.Equal(new MarketPrice(Day, Duration.FromMinutes(15), null, isShort, isLong), _prices.Store.Prices.All()[0]);
    }

    [Fact]
    public void Xml_EntitiesOrDeepNesting_AreRefusedWithTheLine()
    {
        string Refusal(string text) => Assert.Throws<InputException>(() => Add(_meter, text)).OnCommandLine();
        Assert.Matches("line 2: .*entities", Refusal("<!DOCTYPE feed [<!ENTITY a 'b'>]>\n<feed>&a;</feed>"));
        Assert.Contains("line 1: elements are nested", Refusal(string.Concat(Enumerable.Repeat("<a>", 100_000))));
    }

    [Fact]
    public void Parquet_Export_ImportsToTheSame()
    {
        Add(_meter, Feed(Channel("a", 1, 0, [2001, 1003]), Channel("b", 1, 0, [400], quality: 8)));
        Add(_weather, Forecast);
        Add(_prices, Elia);
        foreach (var (kind, source) in new[] { (DataKind.Meter, _meter), (DataKind.Weather, _weather), (DataKind.Prices, _prices) })
        {
            var file = Export.Run(
                source.Store, kind, source.Files.PathOf("out.parquet"), cancellation: TestContext.Current.CancellationToken).File;
            Assert.Equal("PAR1"u8, File.ReadAllBytes(file).AsSpan(0, 4));
            using var copy = new ImportFixture(kind);
            copy.AddFiles([file]);
            Assert.Equal(source.Exported(), copy.Exported());
        }
    }

    [Fact]
    public void AnyFormat_Mutated_IsReadOrRefusedByName()
    {
        (ImportFixture Target, string Text)[] files =
        [
            (_meter, Feed(Channel("a", 1, 0, [2000, 1000]), Channel("a", 19, 0, [5, 3]))),
            (_meter, Nem12("E1", "kWh", 60, "1", "V") + "400,1,24,A,,\n"),
            (_weather, Dwd), (_weather, Forecast), (_weather, Epw("2011,2,28", "2007,3,1")),
            (_prices, Entsoe(Auction("BE", 1, 15, (1, 10)))), (_prices, Elia),
            (_prices, EntsoeCsv("27.10.2024 02:00 - 27.10.2024 03:00")),
        ];
        string[] pieces = ["", "0", "9", "-", "99999999999", "e99", ",", ";", "\n", "\"", "<", "é"];
        var edit = Gen.Select(Gen.Int[0, 9999], Gen.Int[0, 3], Gen.Int[0, pieces.Length - 1]);
        Gen.Select(Gen.Int[0, files.Length - 1], edit.Array[1, 2]).Seeded().Sample((file, edits) =>
        {
            var (target, text) = files[file];
            foreach (var (place, removed, inserted) in edits)
            {
                var at = place % (text.Length - removed);
                text = text.Remove(at, removed).Insert(at, pieces[inserted]);
            }

            var path = target.Files.Write(text);
            if (Record.Exception(() => target.AddFiles([path])) is { } error)
            {
                Assert.True(
                    error is InputException && error.Message.Contains(path, StringComparison.Ordinal), $"{error}\n{text}");
            }
        }, iter: 500, threads: 1);
    }

    private static ImportResult Add(ImportFixture target, string text, ImportOptions? options = null) =>
        target.AddFiles([target.Files.Write(text)], options);
}
