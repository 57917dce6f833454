using System.Diagnostics;
using System.Reflection;
using System.Text.Json;

namespace Hearthflex.Benchmarks;

/// <summary>Sets up work of a size, untimed, and returns it to be timed. It must be a static method, not a lambda.</summary>
/// <param name="folder">A temporary folder, with whatever was prepared in it.</param>
internal delegate Action SizedWork(int size, string folder);

/// <summary>Measures work in a process of its own, so that the peak memory is that of the work alone.</summary>
internal static class FreshProcess
{
    public const string Argument = "--fresh-process";

    /// <summary>
    /// Prints a row for a size and one for ten times that, with the ratios of their times and of their peak memories.
    /// </summary>
    /// <param name="name">Names the row of a size.</param>
    /// <param name="prepare">
    /// Fills the folder for a size. It runs in this process, and so counts for neither time nor memory.
    /// </param>
    public static void Growth(Func<int, string> name, int size, SizedWork work, Action<int, string>? prepare = null)
    {
        var small = Run(size, work, prepare);
        small.Print(name(size), "The base");
        var large = Run(10 * size, work, prepare);
        large.Print(
            name(10 * size),
            $"{large.Seconds / small.Seconds:F1} times the time, {large.CpuSeconds / small.CpuSeconds:F1} times the CPU time, "
            + $"{large.PeakMb / small.PeakMb:F1} times the memory");
    }

    public static Measure Run(int size, SizedWork work, Action<int, string>? prepare = null)
    {
        if (!work.Method.IsStatic)
        {
            throw new ArgumentException("Another process can find only a static method.", nameof(work));
        }

        var folder = Directory.CreateTempSubdirectory("hearthflex-");
        try
        {
            prepare?.Invoke(size, folder.FullName);
            using var child = Process.Start(
                Path.Combine(AppContext.BaseDirectory, "Hearthflex.Benchmarks"),
                [Argument, work.Method.DeclaringType!.FullName!, work.Method.Name, $"{size}", folder.FullName]);
            child.WaitForExit();
            if (child.ExitCode != 0)
            {
                throw new InvalidOperationException($"{work.Method.Name} ended with exit code {child.ExitCode} at size {size}.");
            }

            return JsonSerializer.Deserialize<Measure>(File.ReadAllText(ResultFile(folder.FullName)))!;
        }
        finally
        {
            folder.Delete(recursive: true);
        }
    }

    /// <summary>What the fresh process does.</summary>
    public static void Serve(string type, string method, int size, string folder)
    {
        var work = Type.GetType(type, throwOnError: true)!
            .GetMethod(method, BindingFlags.Static | BindingFlags.Public | BindingFlags.NonPublic, [typeof(int), typeof(string)])!
            .CreateDelegate<SizedWork>();
        var measure = Measure.Of(work(size, folder));
        File.WriteAllText(ResultFile(folder), JsonSerializer.Serialize(measure));
    }

    private static string ResultFile(string folder) => Path.Combine(folder, "measure.json");
}
