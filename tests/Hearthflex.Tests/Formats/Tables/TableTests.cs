using System.Text;
using Hearthflex.Formats.Tables;

namespace Hearthflex.Tests.Formats.Tables;

public sealed class TableTests : IDisposable
{
    private readonly Scratch _files = new();

    [Theory]
    [InlineData("time,v\n2025-01-16 18:00,1", "2025-01-16T18:00")]
    [InlineData("Datum;Uhrzeit;v\n6.1.2025;18:00:00;1", "2025-01-06T18:00")]
    [InlineData("Date,Time,v\n1/2/25,12:30 AM,1\n1/13/25,1:00 PM,1", "2025-01-02T00:30")]
    [InlineData("Tijdstip,v\n01/02/2025 24:00,1\n13/02/2025 01:00,1", "2025-02-02T00:00")]
    [InlineData("Date,v\n\"Jan 6, 2025 6:00 PM\",1", "2025-01-06T18:00")]
    [InlineData("timestamp,v\n1736186400,1", "2025-01-06T18:00Z")]
    [InlineData("timestamp,v\n1736186400000,1", "2025-01-06T18:00Z")]
    [InlineData("Tidspunkt;v\n45663,75;1", "2025-01-06T18:00")]
    [InlineData("MESS_DATUM;v\n2025010618;1", "2025-01-06T18:00")]
    [InlineData("HourDK,HourUTC,v\n2025-01-06 19:00,2025-01-06 18:00,1", "2025-01-06T18:00Z")]
    [InlineData("Time (GMT+1),v\n2025-01-06 18:00,1", "2025-01-06T18:00+01:00")]
    [InlineData(",v\n2025-01-06 18:00Z,1", "2025-01-06T18:00Z")]
    [InlineData("Datum;von;bis;v\n06.01.2025;23:45;00:00;1", "2025-01-06T23:45", "2025-01-07T00:00")]
    [InlineData("Dato;Tid;v\n06.01.2025;18:00-19:00;1", "2025-01-06T18:00", "2025-01-06T19:00")]
    [InlineData("Period,v\n2025-01-06 18:00 to 2025-01-06 18:15,1", "2025-01-06T18:00", "2025-01-06T18:15")]
    [InlineData("Date de fin;Date de début;v\n16/01/2025 19:00;16/01/2025 18:00;1", "2025-01-16T18:00", "2025-01-16T19:00")]
    public void Times_AreFound(string text, string start, string? end = null)
    {
        using var table = new Table(_files.Write(text));
        var times = new TimeColumns(table);
        Assert.True(table.Next());
        Assert.Equal((Stamp.Parse(start), Stamp.Parse(end)), (times.Start(), times.End()));
    }

    [Fact]
    public void DateOrder_IsSettledByALateRowOrTheOption()
    {
        var text = "time,v" + string.Concat(Enumerable.Repeat("\n01/02/2025 00:00,1", 1000));
        int Month(string content, DateOrder? order = null)
        {
            using var table = new Table(_files.Write(content), new() { Dates = order });
            table.Next();
            return new TimeColumns(table).Start().Local.Month;
        }

        Assert.Equal((1, 2), (Month(text + "\n01/13/2025 00:00,1"), Month(text, DateOrder.Dmy)));
        Assert.Contains("--dates", Assert.Throws<InputException>(() => Month(text)).OnCommandLine());
    }

    [Theory]
    [InlineData("1,234|0,5", 1.234)]
    [InlineData("1.234|2.345,5", 1234)]
    [InlineData("1,234.5|2", 1234.5)]
    [InlineData("1 234,5|2", 1234.5)]
    [InlineData("1'234.5|2", 1234.5)]
    [InlineData("−1,5|2", -1.5)]
    public void Numbers_FollowTheirColumn(string cells, double first) => Assert.Equal(first, Values(Column(cells))[0]);

    [Fact]
    public void Numbers_ThatCouldBeEitherNeedTheOption()
    {
        Assert.Contains("--decimal", Assert.Throws<InputException>(() => Values(Column("987|1.234"))).OnCommandLine());
        Assert.Equal([987, 1234], Values(Column("987|1.234"), new() { Decimal = DecimalMark.Comma }));
    }

    [Fact]
    public void TitlesNotesAndTotals_AreNotData()
    {
        var path = _files.Write(Encoding.Latin1.GetBytes("""
            Zähler;Start date;End date
            7;06.01.2025;07.01.2025

            Zeit;Wert
            06.01.2025 00:00;1,5
            Data for the next day;
            ZEIT;WERT
            07.01.2025 00:00;2,5
            Summe;4
            """));
        using var table = new Table(path);
        Assert.Equal(("Zähler", 2), (table.Notes[0][0], table.Peek.Count));
        Assert.Equal([1.5, 2.5], Values(path));
    }

    [Fact]
    public void OtherHeader_IsNotReadAsTheSameTable() => Assert.Contains("other columns", Assert.Throws<InputException>(
        () => Values(_files.Write("time,import\n2025-01-06,1\ntime,export\n2025-01-06,2"))).Message);

    [Theory]
    [InlineData("=1+1", "'=1+1")]
    [InlineData("'@a", "''@a")]
    [InlineData("'007", "''007")]
    [InlineData("'t Huis", "'t Huis")]
    public void Text_StaysTextAndComesBack(string id, string written)
    {
        var path = _files.PathOf("out.csv");
        TableWriter.Write(path, ["home", "v"], [[id, -1.5]], TestContext.Current.CancellationToken);
        Assert.Equal($"{written},-1.5", File.ReadAllLines(path)[1]);
        using var table = new Table(path, null, "home");
        Assert.Equal((true, id), (table.Next(), table.Id(0)));
    }

    [Theory]
    [InlineData('x', Limits.LineChars + 1, "characters")]
    [InlineData(',', Limits.Columns, "columns")]
    public void HugeLine_IsRefused(char filler, int count, string cause) =>
        Assert.Contains(
            cause, Assert.Throws<InputException>(() => Values(_files.Write("time" + new string(filler, count)))).Message);

    public void Dispose() => _files.Dispose();

    private static List<double> Values(string path, ImportOptions? options = null)
    {
        using var table = new Table(path, options);
        var values = new List<double>();
        while (table.Next())
        {
            values.Add(table.Number(1));
        }

        return values;
    }

    private string Column(string cells) =>
        _files.Write("time;v" + string.Concat(cells.Split('|').Select(cell => $"\n2025-01-06;{cell}")));
}
