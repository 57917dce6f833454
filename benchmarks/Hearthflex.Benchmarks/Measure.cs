using System.Diagnostics;

namespace Hearthflex.Benchmarks;

internal static class Measure
{
    /// <summary>Runs the work once and prints a Markdown row, whose result is worked out from the seconds it took.</summary>
    public static void Row(string name, Action work, Func<double, string> result)
    {
        var (cpu, clock) = (Environment.CpuUsage.TotalTime, Stopwatch.StartNew());
        work();
        var (seconds, cpuSeconds) = (clock.Elapsed.TotalSeconds, (Environment.CpuUsage.TotalTime - cpu).TotalSeconds);
        using var process = Process.GetCurrentProcess();
        Console.WriteLine(
            $"| {name} | {result(seconds)} | {seconds:F2} s | {cpuSeconds:F2} s | {process.PeakWorkingSet64 / 1e6:F0} MB |");
    }
}
