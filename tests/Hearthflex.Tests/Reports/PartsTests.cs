using System.Text.Json;
using System.Text.RegularExpressions;
using CsCheck;
using Hearthflex.Identification;
using Hearthflex.Reports;
using Hearthflex.Reports.Charts;
using Hearthflex.Reports.Parts;
using Hearthflex.Workflows.Assessing;

namespace Hearthflex.Tests.Reports;

public sealed partial class PartsTests
{
    private static readonly string[] Awkward = ["</script>", "<!--", "<b>", "\"", "&amp;", "\\", "é", "\u2028"];
    private static readonly Axis Power = new("Power", "kW");

    [GeneratedRegex("""<script type="application/json">(.*?)</script""", RegexOptions.IgnoreCase | RegexOptions.Singleline)]
    private static partial Regex DataBlock();

    private static JsonElement Data(string html) => JsonElement.Parse(DataBlock().Match(html).Groups[1].Value);

    private static JsonElement Trace(Axis x, Layer layer) =>
        Data(Html.Render(ChartView.Of(new Chart("Title", x, Power, [layer])))).GetProperty("data")[0];

    [Fact]
    public void Table_KeepsAnyTextAsText() => Gen.Int[0, Awkward.Length - 1].Array[1, 6].Seeded().Sample(
        pieces =>
        {
            var text = string.Concat(pieces.Select(piece => Awkward[piece]));
            var html = Html.Render(TableView.Of(new DataTable(text, [new(text)], [new Row([text])])));
            Assert.Equal(text, Data(html).GetProperty("rows")[0][0].GetString());
            Assert.DoesNotContain("<b>", html);
            Assert.DoesNotContain("<!--", html);
        },
        iter: 50,
        threads: 1);

    [Fact]
    public void Chart_LeavesAGapForAMissingValue() =>
        Assert.Equal(
            "[1.23,null,0]", Trace(Power, new Line("", [0, 1, 2], [1.234, double.NaN, 0])).GetProperty("y").GetRawText());

    [Fact]
    public void Chart_EscapesTheTagsThatPlotlyWouldRead() =>
        Assert.Equal("&lt;b&gt;", Trace(Power, new Line("<b>", [0], [0])).GetProperty("name").GetString());

    [Fact]
    public void Chart_FollowsTheZonesClockChange()
    {
        double[] x = [.. Enumerable.Range(0, 3).Select(hour => Axis.At(Instant.FromUtc(2025, 3, 30, hour, 0)))];
        var trace = Trace(Axis.Time(DateTimeZoneProviders.Tzdb["Europe/Zurich"]), new Line("", x, [1, 2, 3]));
        Assert.Equal("""["2025-03-30 01:00:00","2025-03-30 03:00:00","2025-03-30 04:00:00"]""", trace.GetProperty("x").GetRawText());
    }

    [Theory]
    [InlineData(1234.5678, "1,235")]
    [InlineData(9.96, "10")]
    [InlineData(-2.34, "−2.3")]
    [InlineData(-0.01, "0.0")]
    public void Number_HasFewDecimals(double value, string text) => Assert.Equal(text, Words.Number(value));

    [Fact]
    public void Evidence_IsBoundedAndHasNoHomeTwice() => Gen.Enum<HomeStatus>().Array[0, 80].Seeded().Sample(
        statuses =>
        {
            var chosen = HomeSurvey.Choose(
                [.. statuses.Select((status, i) => new HomeModel($"h{i}", default, status, $"{status}", "UTC"))]);
            Assert.Equal(Math.Min(statuses.Length, HomeSurvey.MostEvidence), chosen.Count);
            Assert.Distinct(chosen);
            Assert.Equal(statuses.Distinct().Order(), chosen.Select(model => model.Status).Distinct().Order());
        },
        threads: 1);
}
