using Hearthflex.Broadcast;
using Hearthflex.Simulation;

namespace Hearthflex.Benchmarks;

internal static class SteerBenchmark
{
    public static void Speed()
    {
        // With the warm-up, a trial is 29 simulated hours of the homes and of their twin.
        var trial = new SteeringTrial(SteeringTrial.PaperReference(1200));
        trial.Run();
        foreach (var kind in (ControllerKind[])[ControllerKind.Paper, ControllerKind.Auto])
        {
            Measure.Row($"Steer 1,200 homes, {kind}", () => (trial with { Kind = kind }).Run(),
                seconds => $"{seconds * 24 / 29:F2} s a simulated day");
        }
    }
}
