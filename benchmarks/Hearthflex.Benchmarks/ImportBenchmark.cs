using Hearthflex.Formats.Tables;
using Hearthflex.Storage;
using Hearthflex.Workflows.Importing;
using nietras.SeparatedValues;

namespace Hearthflex.Benchmarks;

/// <summary>
/// Six months of 5-minute readings for each home. The values are random, so they compress worse than real ones.
/// </summary>
internal static class ImportBenchmark
{
    private const int Steps = 182 * 288;

    private static readonly string[] Times =
        [.. Enumerable.Range(0, Steps).Select(i => Stamp.Format(Instant.FromUtc(2025, 1, 1, 0, 0) + Duration.FromMinutes(5 * i)))];

    private static readonly string[] Values = [.. Enumerable.Range(0, 600).Select(wh => $",{wh / 1000.0}")];

    public static void Speed()
    {
        const int Homes = 300;
        WithFile(text => WriteLong(text, Homes, byTime: false), file =>
        {
            Measure.Row("Baseline: Sep alone, parsing times and numbers", () => ParseOnly(file), Rate(Homes));
            using var store = Store.Temporary();
            Measure.Row(
                $"Import {Homes} homes, long, by home", () => Import.Run(store, DataKind.Meter, [file], new()), Rate(Homes));
            Measure.Row(
                "Read each home from the store, one thread",
                () => store.Homes.All().ToList().ForEach(home => store.Readings.Read(home.Id)),
                seconds => $"{seconds * 1000 / Homes:F2} ms a home");
        });
        WithFile(text => WriteLong(text, Homes, byTime: true), file =>
        {
            using var store = Store.Temporary();
            Measure.Row(
                $"Import {Homes} homes, long, by time", () => Import.Run(store, DataKind.Meter, [file], new()), Rate(Homes));
        });
    }

    /// <summary>Needs about 3 GB of temporary disk space.</summary>
    public static void Growth()
    {
        FreshProcess.Growth(
            homes => $"Import {homes:N0} homes, long, by time", 100, Work,
            (homes, folder) => Write(FileIn(folder), text => WriteLong(text, homes, byTime: true)));
        FreshProcess.Growth(
            homes => $"Import {homes:N0} homes, a column each", 300, Work,
            (homes, folder) => Write(FileIn(folder), text => WriteWide(text, homes)));
    }

    private static string FileIn(string folder) => Path.Combine(folder, "meter.csv");

    private static Action Work(int homes, string folder) => () =>
    {
        using var store = Store.OpenOrCreate(Path.Combine(folder, "store.db"));
        var result = Import.Run(store, DataKind.Meter, [FileIn(folder)], new() { Unit = MeterUnit.Kwh });
        if (result.Readings != (long)homes * Steps)
        {
            throw new InvalidOperationException($"Only {result.Readings:N0} readings were imported.");
        }
    };

    private static Func<double, string> Rate(int homes) => seconds => $"{(double)homes * Steps / seconds / 1e6:F1} M readings/s";

    private static void ParseOnly(string file)
    {
        using var reader = Sep.Reader().FromFile(file);
        foreach (var row in reader)
        {
            _ = (row[1].Parse<DateTimeOffset>(), row[2].Parse<double>());
        }
    }

    private static void WithFile(Action<TextWriter> write, Action<string> use)
    {
        var file = Path.GetTempFileName();
        try
        {
            Write(file, write);
            use(file);
        }
        finally
        {
            File.Delete(file);
        }
    }

    private static void Write(string file, Action<TextWriter> write)
    {
        using var text = new StreamWriter(file, append: false, new System.Text.UTF8Encoding(), bufferSize: 1 << 16);
        write(text);
    }

    private static void WriteLong(TextWriter text, int homes, bool byTime)
    {
        var random = new Random(1);
        var names = Enumerable.Range(0, homes).Select(home => $"\nh{home:D5},").ToArray();
        text.Write("home,time,kwh");
        for (var i = 0; i < homes * Steps; i++)
        {
            text.Write(names[byTime ? i % homes : i / Steps]);
            text.Write(Times[byTime ? i / homes : i % Steps]);
            text.Write(Values[random.Next(Values.Length)]);
        }
    }

    private static void WriteWide(TextWriter text, int homes)
    {
        var random = new Random(1);
        text.Write("time" + string.Concat(Enumerable.Range(0, homes).Select(home => $",h{home:D5}")));
        foreach (var time in Times)
        {
            text.Write("\n" + time);
            for (var home = 0; home < homes; home++)
            {
                text.Write(Values[random.Next(Values.Length)]);
            }
        }
    }
}
