namespace Hearthflex.Validation.Dispatch;

internal static class FaultStudy
{
    private const int Schedules = 10_000;

    public static void Run()
    {
        // The tests have the first seeds.
        var runs = Enumerable.Range(1000, Schedules).AsParallel().AsOrdered().Select(seed =>
        {
            var run = new FaultSimulation(seed).Run();
            return (Seed: seed, run.Faults, run.Checks, run.Breaches);
        }).ToList();

        Markdown.Table(
            $"Fault | In {Schedules:N0} schedules",
            runs.SelectMany(run => run.Faults).GroupBy(fault => fault.Key).OrderBy(faults => faults.Key, StringComparer.Ordinal)
                .Select(faults => $"{faults.Key} | {faults.Sum(fault => fault.Value):N0}"));
        Markdown.Table(
            "Rule | Times checked | Schedules that break it",
            Enum.GetValues<Rule>().Select(rule =>
                $"{rule} | {runs.Sum(run => run.Checks[(int)rule]):N0} | {runs.Count(run => run.Breaches.ContainsKey(rule))}"));
        Markdown.Detail("Seed | Breach", runs.SelectMany(run => run.Breaches.Values.Select(breach => $"{run.Seed} | {breach}")));
    }
}
