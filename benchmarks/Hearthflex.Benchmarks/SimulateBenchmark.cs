using System.Runtime.InteropServices;
using Hearthflex.Planning;
using Hearthflex.Simulation;
using Hearthflex.Simulation.Stock;

namespace Hearthflex.Benchmarks;

/// <summary>
/// The default fleet in steps of a minute, with its routines and meters. The days of warm-up are timed but not counted.
/// </summary>
internal static class SimulateBenchmark
{
    private const int Homes = 1_000, Days = 100, Events = 300;

    private static readonly Instant Start = Instant.FromUtc(2025, 1, 1, 0, 0);

    public static void Speed()
    {
        var fleet = new Fleet(Seed: 1, Homes);
        var weather = new WeatherMaker(Seed: 1).Make(new Interval(Start, Start + Duration.FromDays(Days)));
        var scalar =
            Row("Baseline: scalar path, one thread", new Simulator(fleet, weather) { Threads = 1, Vectorised = false }, 15);
        var oneThread = new Simulator(fleet, weather) { Threads = 1 };
        var allThreads = new Simulator(fleet, weather);
        if (Row("Vector path, one thread", oneThread, 15) != scalar || Row("Vector path, all threads", allThreads, 15) != scalar)
        {
            throw new InvalidOperationException("The vector path and the scalar path gave different readings.");
        }

        Row("Vector path, one thread", oneThread, 1);
        var events = Enumerable.Range(0, Events).Select(i => BlockAll(Start + Duration.FromHours(8 * i + 2))).ToArray();
        Measure.Row(
            $"Play {Events} separate events on {Homes:N0} homes, all threads",
            () => allThreads.PlaySeparately(events),
            seconds => $"{seconds * 1000 / Events:F1} ms an event");
    }

    public static void Growth() => FreshProcess.Growth(homes => $"Simulate {homes:N0} homes for {Days} days", Homes, Simulate);

    private static Action Simulate(int homes, string folder)
    {
        var span = new Interval(Start, Start + Duration.FromDays(Days));
        return () => Hash(new Simulator(new Fleet(Seed: 1, homes), new WeatherMaker(Seed: 1), span), meterMinutes: 15);
    }

    /// <returns>A hash of the readings.</returns>
    private static int Row(string name, Simulator simulator, int meterMinutes)
    {
        var hash = 0;
        Measure.Row(
            $"{name}, {meterMinutes}-minute meters",
            () => hash = Hash(simulator, meterMinutes),
            seconds => $"{Homes * Days / seconds:N0} home-days/s");
        return hash;
    }

    private static int Hash(Simulator simulator, int meterMinutes)
    {
        var hash = default(HashCode);
        foreach (var home in simulator.Run(new Recording { Step = Duration.FromMinutes(meterMinutes) }))
        {
            hash.AddBytes(MemoryMarshal.AsBytes(home.Meter.Kw.Values));
        }

        return hash.ToHashCode();
    }

    private static FlexEvent BlockAll(Instant start)
    {
        var window = new Interval(start, start + Duration.FromHours(1));
        var commands = Enumerable.Range(0, Homes)
            .Select(i => new Command(Fleet.IdOf(i), CommandAction.Block, window.Start, window.End));
        return new FlexEvent($"{start}", window, [.. commands], null, EventStatus.Planned);
    }
}
