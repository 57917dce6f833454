using Hearthflex.Broadcast;
using Hearthflex.Formats.Tables;
using Hearthflex.Simulation;
using Hearthflex.Workflows;
using Hearthflex.Workflows.Importing;

namespace Hearthflex.Validation;

internal static class SteeringStudy
{
    public static void Run(string data)
    {
        using var indiana = new Trial("UTC");
        Import.Run(indiana.Store, DataKind.Thermostat, [Path.Combine(data, "indiana-single-speed", "thermostat.csv.gz")],
            new ImportOptions());
        var usual = new SteeringTrial(SteeringTrial.PaperReference(1200));
        SteeringTrial Of(int homes) => new(SteeringTrial.PaperReference(homes)) { Homes = homes };
        (string Name, int Seeds, Func<int, ControllerKind, SteeringResult> Run) Case(string name, int seeds, SteeringTrial trial) =>
            (name, seeds, (seed, kind) => (trial with { Seed = seed, Kind = kind }).Run());
        (string Name, int Seeds, Func<int, ControllerKind, SteeringResult> Run)[] cases =
        [
            Case("1,200 homes at 4 °C, +2 MW and +0.5 MW", 20, usual),
            Case("The same steps as decreases", 6, usual with { ReferenceKw = [.. usual.ReferenceKw.Select(kw => -kw)] }),
            Case("A mild day, 15 °C", 6, usual with { Weather = _ => (15, 0) }),
            Case("120 homes, steps in proportion", 6, Of(120)),
            Case("12,000 homes, likewise", 6, Of(12_000)),
            Case("A fifth stop responding between the steps", 6, usual with { NonResponderShare = 0.2 }),
            ("Disturbed by the Indiana home's measured log", 6,
                (seed, kind) => Steer.Run(usual with { Seed = seed, Kind = kind }, null, indiana.Store, "indiana").Result),
        ];
        Console.WriteLine(
            "Simulated by Hearthflex. The mean `trackingError` over the seeds. "
            + "The target for the first row is at most 0.15, and two thirds of the paper's.\n");
        Markdown.Table("Case | Seeds | auto | paper | Doing nothing | Noise floor", cases.Select(each =>
        {
            List<SteeringResult> Results(ControllerKind kind) =>
                [.. Enumerable.Range(1, each.Seeds).AsParallel().AsOrdered().Select(seed => each.Run(seed, kind))];
            var auto = Results(ControllerKind.Auto);
            return $"{each.Name} | {each.Seeds} | {auto.Average(result => result.TrackingError):F3} | "
                + $"{Results(ControllerKind.Paper).Average(result => result.TrackingError):F3} | "
                + $"{auto.Average(result => result.IdleError):F3} | {auto.Average(result => result.NoiseFloor):F3}";
        }));
    }
}
