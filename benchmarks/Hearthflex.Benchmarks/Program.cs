using System.Globalization;
using System.Runtime;
using Hearthflex.Benchmarks;

// Only the server needs short pauses, and it asks for them.
GCSettings.LatencyMode = GCLatencyMode.Batch;

var benchmarks = new Dictionary<string, Action>
{
    ["start-up"] = StartUpBenchmark.Run,
    ["import"] = ImportBenchmark.Speed,
    ["import-growth"] = ImportBenchmark.Growth,
    ["identify"] = IdentifyBenchmark.Speed,
    ["identify-growth"] = IdentifyBenchmark.Growth,
    ["plan"] = PlanBenchmark.Speed,
    ["thermal-fit"] = ThermalFitBenchmark.Speed,
    ["thermal-fit-growth"] = ThermalFitBenchmark.Growth,
    ["steer"] = SteerBenchmark.Speed,
    ["simulate"] = SimulateBenchmark.Speed,
    ["simulate-growth"] = SimulateBenchmark.Growth,
    ["thermal-study"] = ThermalStudyBenchmark.Speed,
    ["offers"] = OffersBenchmark.Speed,
    ["offers-growth"] = OffersBenchmark.Growth,
    ["dispatch"] = DispatchBenchmark.Speed,
    ["dispatch-growth"] = DispatchBenchmark.Growth,
    ["dispatch-shards"] = ShardsBenchmark.Speed,
    ["api"] = ServerBenchmark.Forecast,
    ["cluster"] = ClusterBenchmark.Offers,
    ["scale"] = ScaleBenchmark.Run,
    ["console"] = ConsoleBenchmark.Pages,
};

if (args is [FreshProcess.Argument, var type, var method, var size, var folder])
{
    FreshProcess.Serve(type, method, int.Parse(size, CultureInfo.InvariantCulture), folder);
    return 0;
}

if (args is [ScaleBenchmark.Child, .. var step])
{
    ScaleBenchmark.RunStep(step);
    return 0;
}

if (args.Length == 0 || !args.All(benchmarks.ContainsKey))
{
    Console.Error.WriteLine($"Name one or more benchmarks: {string.Join(", ", benchmarks.Keys)}.");
    return 2;
}

Console.WriteLine("| Benchmark | Result | Wall time | CPU time | Peak memory so far |\n|---|---|---|---|---|");
Array.ForEach(args, name => benchmarks[name]());
return 0;
