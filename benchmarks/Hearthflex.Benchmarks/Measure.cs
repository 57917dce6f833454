using System.Diagnostics;

namespace Hearthflex.Benchmarks;

/// <summary>What some work took, and the most memory that its process had held by its end.</summary>
internal sealed record Measure(double Seconds, double CpuSeconds, double PeakMb)
{
    public static Measure Of(Action work)
    {
        var cpuBefore = Environment.CpuUsage.TotalTime;
        var clock = Stopwatch.StartNew();
        work();
        var seconds = clock.Elapsed.TotalSeconds;
        var cpu = Environment.CpuUsage.TotalTime - cpuBefore;
        using var process = Process.GetCurrentProcess();
        return new Measure(seconds, cpu.TotalSeconds, process.PeakWorkingSet64 / 1e6);
    }

    /// <summary>Runs the work once and prints a Markdown row, whose result is worked out from the seconds it took.</summary>
    public static void Row(string name, Action work, Func<double, string> result)
    {
        var measure = Of(work);
        measure.Print(name, result(measure.Seconds));
    }

    public void Print(string name, string result) =>
        Console.WriteLine($"| {name} | {result} | {Seconds:F2} s | {CpuSeconds:F2} s | {PeakMb:F0} MB |");
}
