using System.Text.Json;
using Hearthflex.Cli;

namespace Hearthflex.Tests.Cli;

public sealed class MeasuredHomeTests
{
    [Theory]
    [InlineData("swiss-submetered/1058711")]
    [InlineData("indiana-single-speed")]
    public void Assess_FindsTheHeatPump(string dataset)
    {
        var folder = Datasets.Folder(dataset);
        using Scratch files = new();
        using StringWriter output = new(), error = new();
        string[] args =
        [
            "assess", Path.Combine(folder, "meter.csv.gz"), "--weather", Path.Combine(folder, "weather.csv.gz"),
            "--duration", "30m", "--report", files.PathOf("report.html"), "--json",
        ];

        Assert.True(App.Run(args, output, error, TestContext.Current.CancellationToken) == 0, error.ToString());
        var json = JsonElement.Parse(output.ToString());
        Assert.Equal("identified", Assert.Single(json.GetProperty("homes").EnumerateArray()).GetProperty("status").GetString());
        Assert.True(json.GetProperty("reductionKw").GetProperty("mean").GetDouble() > 0);
        Assert.Contains("can shed", File.ReadAllText(files.PathOf("report.html")));
    }
}
