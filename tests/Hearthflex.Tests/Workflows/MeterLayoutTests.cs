using CsCheck;
using Hearthflex.Formats.Tables;
using Hearthflex.Workflows.Importing;

namespace Hearthflex.Tests.Workflows;

public sealed class MeterLayoutTests : IDisposable
{
    private static readonly ImportOptions Zurich = new() { Zone = ImportFixture.Zurich, Home = "a" };

    private static readonly string[] Zones =
        ["Europe/Zurich", "America/Chicago", "Australia/Lord_Howe", "America/Santiago", "Australia/Adelaide", "Europe/Dublin"];

    private readonly ImportFixture _meter = new(DataKind.Meter);

    public void Dispose() => _meter.Dispose();

    [Theory]
    [InlineData("Datum;Zeit von;Zeit bis;Verbrauch [kWh]/06.01.2025;01:00;02:00;1,0/06.01.2025;02:00;03:00;2,0")]
    [InlineData("Consumption (kWh), Estimated Cost Inc. Tax (p), Start, End/1,30.1,@00:00Z,@01:00Z/2,60.2,@01:00Z,@02:00Z")]
    [InlineData("MålepunktsID;Fra_dato;Til_dato;Mængde;Måleenhed;Kvalitet/5713;@01:00;@02:00;1;KWH;Målt"
        + "/5713;@02:00;@03:00;2000;KWH;Mangler/5713;@02:00;@03:00;2;KWH;Målt")]
    [InlineData("Fra;Til;Volum;Enhet;Retning/@01:00;@02:00;3;kWh;Forbruk/@01:00;@02:00;2;kWh;Produksjon/@02:00;@03:00;2;kWh;Forbruk")]
    [InlineData("Tidpunkt;Förbrukning (kWh);Temperatur (°C);Kostnad (kr)/@02:00;2;-3;4/@01:00;1;-4;2")]
    [InlineData("Unité;W/Puissance;active/Date de fin;Valeur/@02:00;1000/@03:00;2000")]
    [InlineData("Tijd,Levering dal,Levering normaal,Teruglevering dal,Gas/@01:00,1.5,0,0.5,7/@02:00,0,2,0,8")]
    [InlineData("Start,Import total kWh,Import T1 kWh,Import T2 kWh,Export kWh,Reactive kvarh/@01:00,2,2,0,-1,5/@02:00,2,0,2,0,5")]
    [InlineData("Type,Start,End,Usage,Units/Electric usage,@01:00,@01:59,1,kWh/Natural gas usage,@01:00,@01:59,9,therms"
        + "/Electric usage,@02:00,@02:59,2,kWh/Electric usage,@01:00,2025-03-01T00:00,900,kWh")]
    [InlineData("MPRN,Read Value,Read Type,Read Date and End Time/1,2,Active Import Interval (kW),@03:00"
        + "/1,0,Active Export Interval (kW),@03:00"
        + "/1,1.5,Active Import Interval (kW),@02:00/1,0.5,Active Export Interval (kW),@02:00")]
    [InlineData("Start,Delivered kWh/@01:00,3/@02:00,2/Start,Received kWh/@01:00,2/@02:00,0")]
    [InlineData("Zeit;Zählerstand (kWh)/@01:00:07;5000/@02:00:02;5001/@02:59:58;5003")]
    [InlineData("Zeit;Zählerstand (kWh);Verbrauch (kWh)/@01:00;5000;/@02:00;5001;1/@03:00;5003;2")]
    [InlineData("Zeit;Verbrauch (kWh);Ersatzwert/@01:00;1;/@02:00;;2")]
    [InlineData("Start,Verbrauch 1.8.0/@01:00,1/@02:00,2")]
    [InlineData("home,time,kwh,solar_kwh,heat_pump_kwh,type/a,@01:00,1,5,1,gas/a,@02:00,2,6,1,gas")]
    [InlineData("Zeit;Bezug;Einspeisung/;[kWh];[kWh]/@01:00;3;2/@02:00;2;0")]
    [InlineData("Start,Energy consumed (kWh),Energy sold (kWh)/@01:00,3,2/@02:00,2,0")]
    [InlineData("Start;A+ (kWh);A- (kWh)/@01:00;3;2/@02:00;2;0")]
    [InlineData("Start,Utility,Usage (kWh)/@01:00,Electricity,1/@01:00,Gas,7/@02:00,Electricity,2/@02:00,Gas,8")]
    [InlineData("Start;Zone;Verbrauch (kWh)/@01:00;HT;1/@01:00;NT;0/@02:00;HT;0,5/@02:00;NT;1,5")]
    [InlineData("Start,Tariff,kWh/@01:00,Standard,1/@02:00,Peak,2")]
    [InlineData("Zeitzone;UTC/Beginn;Verbrauch (kWh)/@00:00;1/@01:00;2")]
    [InlineData("Start,Time zone,kWh/@00:00,UTC,1/@01:00,UTC,2")]
    [InlineData("Start,kWh/@02:00 EET,1/06.01.2025 03:00 MESZ,2")]
    public void Portals_GiveTheSamePower(string text)
    {
        _meter.Add(text, Zurich with { Dates = Hearthflex.Formats.Tables.DateOrder.Dmy });
        Assert.Equal([1, 2], _meter.Kw());
        Assert.Equal(ImportFixture.Day, _meter.Store.Readings.Span("a")!.Value.Start);
    }

    [Theory]
    [InlineData("Start,Kitchen kWh,Garage kWh/@01:00,1,2", "--column")]
    [InlineData("Start,Consumption/@01:00,1/@02:00,2", "--unit")]
    [InlineData("Start,End,kWh/@00:00,2025-01-07T00:00,12", "hourly")]
    [InlineData("Start,kWh/2025-03-30 01:00,1/2025-03-30 02:00,1/2025-03-30 03:00,1", "--zone")]
    [InlineData("Start,Import kWh,Solar production kWh/@01:00,1,2", "--column")]
    [InlineData("Zeit;Bezug (kWh);Lieferung (kWh)/@01:00;3;2/@02:00;2;0", "--export-column")]
    [InlineData("Start,Description,kWh/@01:00,General,3/@01:00,Solar,2", "--export-column")]
    public void AmbiguousFile_NamesWhatSettlesIt(string text, string remedy) =>
        Assert.Contains(remedy, _meter.Refusal(text, Zurich));

    [Theory]
    [InlineData("Meter ID,Start,Tariff,kWh/a,@01:00,Single,1/a,@02:00,Single,2/b,@01:00,Night,3/b,@02:00,Day,4")]
    [InlineData("Meter ID,Start,Type,kWh/a,@01:00,Import,1/a,@02:00,Import,2/b,@01:00,Consumption,3/b,@02:00,Consumption,4")]
    [InlineData("Meter ID,Start,Total kWh,T1 kWh,T2 kWh/a,@01:00,1,1,0/a,@02:00,2,0,2/b,@01:00,,3,0/b,@02:00,,0,4")]
    public void Homes_MayEachHaveTheirOwnTariffs(string text)
    {
        _meter.Add(text, Zurich with { Home = null });
        Assert.Equal([1, 2, 3, 4], _meter.Kw("a").Concat(_meter.Kw("b")));
    }

    [Fact]
    public void UnknownEnergyColumn_IsNamedInAWarning() => Assert.Contains(
        _meter.Add("Start,Usage kWh,Outflow kWh/@01:00,3,2/@02:00,2,0", Zurich).Warnings,
        warning => warning.OnCommandLine().Contains("'Outflow kWh' was left out", StringComparison.Ordinal));

    [Theory]
    [InlineData("{0}")]
    [InlineData("{1}")]
    [InlineData("{0:00}-{1:00}")]
    public void NumberedHours_BeginAtMidnight(string format)
    {
        var rows = Enumerable.Range(0, 24)
            .Select(hour =>
                $"/2025-01-06,{string.Format(System.Globalization.CultureInfo.InvariantCulture, format, hour, hour + 1)},{1 + hour % 2}");
        var result = _meter.Add("Date,Hour,Usage (kWh)" + string.Concat(rows), Zurich);
        Assert.Equal((ImportFixture.Day - Duration.FromHours(1), 36), (result.From, result.TotalKwh));
    }

    [Fact]
    public void Columns_OverrideTheGuess()
    {
        _meter.Add("Start,A kWh,B kWh,C kWh/@01:00,1,2,2/@02:00,3,0,1",
            Zurich with { Columns = ["A kWh", "B kWh"], ExportColumns = ["C kWh"] });
        Assert.Equal([1, 2], _meter.Kw());
    }

    [Fact]
    public void ExportsInTheirOwnFile_AreNetted()
    {
        _meter.AddFiles(
            [_meter.Write("Start,Bezug kWh/@01:00,3/@02:00,2"), _meter.Write("Start,Einspeisung kWh/@01:00,2/@02:00,0")], Zurich);
        Assert.Equal([1, 2], _meter.Kw());
    }

    [Theory]
    [InlineData("2024-10-27", "01:30=0 02:00=1 02:00=3 02:30=2 02:30=4 03:00=5", false)]
    [InlineData("2024-10-27", "03:00=5 02:30=4 02:30=2 02:00=3 02:00=1 01:30=0", false)]
    [InlineData("2024-10-27", "01:30=0 02:00=1 02:30=2 03:00=3 02:30=4 03:00=5", false)]
    [InlineData("2024-10-27", "02:00=0 02:30=1 03:00=2 02:30=3 03:00=4 03:30=5", true)]
    [InlineData("2025-03-30", "01:00=0 01:30=1 02:00=2 02:30=3 04:00=4 04:30=5", false)]
    [InlineData("2025-03-30", "01:00=0 01:30=1 02:00=0 02:30= 03:00=2 03:30=3 04:00=4 04:30=5", false)]
    [InlineData("2025-03-30", "01:30=0 02:00=1 02:30=0 03:00=0 03:30=2 04:00=3 04:30=4 05:00=5", true)]
    public void ClockChange_LosesNothing(string day, string rows, bool atEnd)
    {
        _meter.Add("time,kw" + string.Concat(rows.Split(' ').Select(row => $"/{day} {row.Replace('=', ',')}")),
            Zurich with { StampsAtEnd = atEnd });
        Assert.Equal([0, 1, 2, 3, 4, 5], _meter.Kw());
    }

    [Theory]
    [InlineData("5000.0 0 5000.4", 0.4)]
    [InlineData("5000.0 0 0 5000.6 5001", 1)]
    [InlineData("0 5000.0 5000.4", 0.4)]
    [InlineData("99999.5 99999.9 0.2 0.5", 1)]
    [InlineData("5000 5001 0.1 0.6", 1.5)]
    public void Register_GivesWhatWasUsed(string values, double kwh) => Assert.Equal(kwh, _meter.Add(
        "time,kwh" + string.Concat(values.Split(' ').Select((value, i) => $"/@0{i}:00Z,{value}")),
            Zurich with { Cumulative = true }).TotalKwh!.Value, 5);

    [Theory]
    [InlineData("@00:00:00Z=1000 @00:40:00Z=unavailable @00:45:00Z=1003 @01:30:00Z=1006 @02:10:00Z=1006", false, 4, 2)]
    [InlineData("@00:00:00Z=2 @00:15:00Z=6 @01:00:00Z=0 @01:30:00Z=3 @02:00:01Z=9", true, 5, 1.5f)]
    public void StateChanges_AreResampled(string changes, bool isPower, float first, float second)
    {
        var rows =
            changes.Split(' ').Select(change => change.Split('=')).Select(change => $"/sensor.house,{change[1]},{change[0]}");
        _meter.Add("entity_id,state,last_changed" + string.Concat(rows),
            Zurich with { Unit = isPower ? MeterUnit.Kw : MeterUnit.Kwh, Interval = Duration.FromHours(1) });
        Assert.Equal([first, second], _meter.Kw());
    }

    [Fact]
    public void DryRun_DescribesTheFileAndStoresNothing()
    {
        var file = _meter.Write("Ende;Bezug (Wh);Preis/@01:15;250;3/@01:30;500;3");
        var result = Import.DryRun(
            _meter.Store, DataKind.Meter, [file], Zurich with { Home = null }, null, TestContext.Current.CancellationToken);
        Assert.Equal(("Wh", "Europe/Zurich", "end", 0.75),
            (result.Files[0].Unit, result.Files[0].Zone, result.Files[0].Stamps, result.TotalKwh));
        Assert.Equal([new("Ende", "time"), new("Preis", "ignored"), new("Bezug (Wh)", "consumption")], result.Files[0].Columns);
        Assert.Equal([15], result.IntervalMinutes);
        Assert.Empty(_meter.Store.Homes.All());
    }

    [Fact]
    public void WriteThenRead_IsTheIdentityInAnyZoneAndLayout() => Gen.Select(
        Gen.Int[0, Zones.Length - 1].Select(i => Zones[i]),
        Gen.Int[0, 2].Select(i => Math.Max(5, 15 * i)), Gen.Bool, Gen.Bool, Gen.Int[0, 4], Gen.Int[-3000, 9000].Array[72])
            .Seeded().Sample(
        (zoneId, minutes, laterChange, newestFirst, layout, watts) =>
        {
            using var meter = new ImportFixture(DataKind.Meter);
            var (zone, step) = (DateTimeZoneProviders.Tzdb[zoneId], Duration.FromMinutes(minutes));
            var first = zone.GetZoneInterval(ImportFixture.Day + Duration.FromDays(laterChange ? 180 : 0)).End - 36 * step;
            string At(int i) => $"{(first + i * step).InZone(zone):uuuu-MM-dd HH:mm}";
            string[] headers =
                ["time;w", "Ende;Leistung (W)", "Van;Tot;Afname W;Injectie W", "Start;Register;Value;Unit", "Date;Time;Usage (kW)"];
            var rows = watts.Select((w, i) => layout switch
            {
                0 => $"{At(i)};{w}",
                1 => $"{At(i + 1)};{w}",
                2 => $"{At(i)};{At(i + 1)};{Math.Max(w, 0)};{Math.Max(-w, 0)}",
                3 => $"{At(i)};Import;{Math.Max(w, 0)};W/{At(i)};Export;{Math.Max(-w, 0)};W",
                _ => $"{At(i).Replace(' ', ';')};{w / 1000.0:F4}",
            });
            meter.Add(string.Join('/', [headers[layout], .. newestFirst ? rows.Reverse() : rows]), Zurich with { Zone = zone });
            Assert.Equal(watts, meter.Kw().Select(kw => (int)Math.Round(kw * 1000)));
            Assert.Equal(first, meter.Store.Readings.Span()!.Value.Start);
        }, iter: 60, threads: 1);
}
