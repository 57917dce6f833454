using System.Diagnostics;

namespace Hearthflex.Benchmarks;

/// <summary>How long the installed tool takes to answer --help. Only a packed tool is compiled ahead of time.</summary>
internal static class StartUpBenchmark
{
    private const int Runs = 20;

    public static void Run()
    {
        Row("`hearthflex --help`, as installed", "hearthflex", "--help");
        Row("Baseline: `hearthflex --version`", "hearthflex", "--version");
        Row("Baseline: `dotnet --version`", "dotnet", "--version");
    }

    private static void Row(string name, string program, string argument)
    {
        // Unmeasured, to bring its files into memory.
        Milliseconds(program, argument);
        var times = Enumerable.Range(0, Runs).Select(_ => Milliseconds(program, argument)).Order().ToList();
        Console.WriteLine($"| {name} | The median of {Runs} runs | {times[Runs / 2]:F0} ms | | |");
    }

    private static double Milliseconds(string program, string argument)
    {
        var clock = Stopwatch.StartNew();
        using var process = Start(program, argument);
        process.StandardOutput.ReadToEnd();
        process.WaitForExit();
        return process.ExitCode == 0
            ? clock.Elapsed.TotalMilliseconds
            : throw new InvalidOperationException($"'{program} {argument}' ended with {process.ExitCode}.");
    }

    private static Process Start(string program, string argument)
    {
        try
        {
            return Process.Start(new ProcessStartInfo(program, argument) { RedirectStandardOutput = true })!;
        }
        catch (System.ComponentModel.Win32Exception fault)
        {
            throw new InvalidOperationException($"'{program}' is not on the path. Install it as the README says.", fault);
        }
    }
}
