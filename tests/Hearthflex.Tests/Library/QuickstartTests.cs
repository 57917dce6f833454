using System.Diagnostics;
using System.Globalization;
using System.Text.RegularExpressions;

namespace Hearthflex.Tests.Library;

public sealed class QuickstartTests
{
    [Fact]
    public async Task Example_ForecastsWhatTheSimulatorDelivers()
    {
        var start = new ProcessStartInfo("dotnet", [Path.Combine(AppContext.BaseDirectory, "Quickstart.dll")])
        {
            RedirectStandardOutput = true,
        };
        using var process = Process.Start(start)!;
        var output = await process.StandardOutput.ReadToEndAsync(TestContext.Current.CancellationToken);
        await process.WaitForExitAsync(TestContext.Current.CancellationToken);
        double Kw(string label) =>
            double.Parse(Regex.Match(output, $@"{label}: (\d+) kW").Groups[1].Value, CultureInfo.InvariantCulture);

        Assert.Equal(0, process.ExitCode);
        Assert.InRange(Kw("Forecast"), 0.85 * Kw("Truth"), 1.15 * Kw("Truth"));
        Assert.InRange(Kw("Promised"), 100, Kw("Truth"));
        Assert.True(Kw("Available") > Kw("Forecast"), output);
    }

    [Fact]
    public void Manual_ShowsTheExampleAsItIs()
    {
        var source = File.ReadAllText(Path.Combine(ManualTests.Root, "examples", "Quickstart", "Program.cs"));

        Assert.Contains($"```csharp\n{source}```", File.ReadAllText(Path.Combine(ManualTests.Root, "docs", "library.md")));
    }
}
