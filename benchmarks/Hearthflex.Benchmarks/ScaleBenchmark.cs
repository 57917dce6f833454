using System.Diagnostics;
using System.Globalization;
using System.Text.Json;
using Hearthflex.Forecasting;
using Hearthflex.Formats.Tables;
using Hearthflex.Identification;
using Hearthflex.Planning;
using Hearthflex.Simulation;
using Hearthflex.Simulation.Stock;
using Hearthflex.Storage;
using Hearthflex.Storage.Engines;
using Hearthflex.Workflows.Events;
using Hearthflex.Workflows.Importing;
using Hearthflex.Workflows.Modelling;

namespace Hearthflex.Benchmarks;

/// <summary>
/// A month of 15-minute readings in whole Wh, each home simulated on its own: imported file by file, identified and planned. Each
/// step
/// is a fresh process, whose CPU time and memory leave out PostgreSQL's. HEARTHFLEX_BENCHMARK_HOMES gives the number of homes,
/// and HEARTHFLEX_BENCHMARK_POSTGRES a server on which a database may be made; without it the store is a SQLite file.
/// </summary>
internal static class ScaleBenchmark
{
    public const string Child = "scale-step";
    private const int HomesInAFile = 5_000;

    private static readonly Interval Month = new(Instant.FromUtc(2025, 1, 1, 0, 0), Instant.FromUtc(2025, 2, 1, 0, 0));
    private static readonly Interval Window = new(Month.End + Duration.FromHours(17), Month.End + Duration.FromHours(18));

    public static void Run()
    {
        var homes = int.Parse(
            Environment.GetEnvironmentVariable("HEARTHFLEX_BENCHMARK_HOMES") ?? "100000", CultureInfo.InvariantCulture);
        var folder = Directory.CreateTempSubdirectory("hearthflex-");
        try
        {
            if (Environment.GetEnvironmentVariable("HEARTHFLEX_BENCHMARK_POSTGRES") is { Length: > 0 } url)
            {
                OnPostgres(url, location => RunAll("PostgreSQL", location, homes, folder.FullName));
            }
            else
            {
                RunAll("SQLite", Path.Combine(folder.FullName, "store.db"), homes, folder.FullName);
            }
        }
        finally
        {
            folder.Delete(recursive: true);
        }
    }

    public static void RunStep(string[] step)
    {
        var clock = Stopwatch.StartNew();
        using var store = Store.OpenOrCreate(Environment.GetEnvironmentVariable("HEARTHFLEX_STORE")!);
        var count = step switch
        {
            ["import", var file] => Import.Run(store, DataKind.Meter, [file], new()).Readings,
            ["identify"] => Identify.Run(store, IdentificationMethod.Auto).Count(model => model.Status == HomeStatus.Identified),
            ["plan"] => new PlanEvent(new PlanRequest(new ForecastRequest(Window))).Run(store).Event.Commands.Count,
            _ => new StoreCheck(store.Database, CancellationToken.None).Run().Readings,
        };
        using var process = Process.GetCurrentProcess();
        Console.WriteLine(JsonSerializer.Serialize(
            new Step(count, clock.Elapsed.TotalSeconds, process.TotalProcessorTime.TotalSeconds, process.PeakWorkingSet64)));
    }

    public static void OnPostgres(string url, Action<string> use)
    {
        var name = $"hearthflex_scale_{Guid.NewGuid():N}";
        using var server = new Database(url, 60);
        server.Execute($"CREATE DATABASE {name}");
        try
        {
            use(new UriBuilder(url) { Path = name }.Uri.AbsoluteUri);
        }
        finally
        {
            server.Execute($"DROP DATABASE {name} WITH (FORCE)");
        }
    }

    private static void RunAll(string kind, string location, int homes, string folder)
    {
        var simulator = new Simulator(
            new Fleet(Seed: 1, homes), new WeatherMaker(Seed: 1), new(Month.Start, Month.End + Duration.FromDays(2)));
        var (temperatureC, solarWM2, _) = simulator.Weather;
        using var store = Store.OpenOrCreate(location);
        store.Weather.Save(Enumerable.Range(0, temperatureC.Count).Select(
            i => (Homes.Stations.Default, new Series.WeatherSample(temperatureC.TimeAt(i), temperatureC[i], solarWM2![i]))));

        var (file, imports) = (Path.Combine(folder, "meter.csv"), new List<Step>());
        foreach (var batch in simulator.Run(new Recording { Window = Month }).Chunk(HomesInAFile))
        {
            Write(file, batch);
            imports.Add(InChild(location, "import", file));
            File.Delete(file);
        }

        var all = new Step(
            imports.Sum(step => step.Count), imports.Sum(step => step.Seconds), imports.Sum(step => step.CpuSeconds),
            imports.Max(step => step.PeakBytes));
        Print($"import, {Math.Min(homes, HomesInAFile):N0} at a time", all, "readings");
        Print("identify", InChild(location, "identify"), "identified");
        Print("plan", InChild(location, "plan"), "commands");
        var sizes = store.Database.Query("SELECT SUM(LENGTH(data)) FROM reading_blocks", row => row.GetInt64(0))[0];
        var bytes = store.Database.Query(store.Database.Engine.BytesSql, row => row.GetInt64(0))[0];
        Print(
            "check", InChild(location, "check"),
            $"readings, each {(double)sizes / all.Count:F2} bytes in its block and {(double)bytes / all.Count:F2} in all");

        void Print(string name, Step step, string counted) => Console.WriteLine(
            $"| {homes:N0} homes on {kind}: {name} | {step.Count:N0} {counted} | {step.Seconds:F2} s | {step.CpuSeconds:F2} s "
            + $"| {step.PeakBytes / 1e6:F0} MB |");
    }

    private static void Write(string file, HomeHistory[] homes)
    {
        var (times, values) = (new Dictionary<Instant, string>(), new Dictionary<int, string>());
        using var text = new StreamWriter(file, append: false, new System.Text.UTF8Encoding(), bufferSize: 1 << 16);
        text.Write("home,time,kwh");
        foreach (var home in homes)
        {
            var (name, kw) = ($"\n{home.Meter.Home},", home.Meter.Kw);
            foreach (var i in Enumerable.Range(0, kw.Count).Where(i => !float.IsNaN(kw[i])))
            {
                var (time, wh) = (kw.TimeAt(i), (int)Math.Round(kw[i] * kw.Step.TotalHours * 1000));
                text.Write(name);
                text.Write(times.GetValueOrDefault(time) ?? (times[time] = Stamp.Format(time)));
                text.Write(values.GetValueOrDefault(wh) ?? (values[wh] = $",{wh / 1000.0}"));
            }
        }
    }

    private static Step InChild(string location, params string[] step)
    {
        var start = new ProcessStartInfo(Path.Combine(AppContext.BaseDirectory, "Hearthflex.Benchmarks"), [Child, .. step])
        {
            RedirectStandardOutput = true,
            Environment = { ["HEARTHFLEX_STORE"] = location },
        };
        using var child = Process.Start(start)!;
        var output = child.StandardOutput.ReadToEnd();
        child.WaitForExit();
        return child.ExitCode == 0
            ? JsonSerializer.Deserialize<Step>(output)!
            : throw new InvalidOperationException($"The step '{step[0]}' ended with exit code {child.ExitCode}.");
    }

    private sealed record Step(long Count, double Seconds, double CpuSeconds, long PeakBytes);
}
