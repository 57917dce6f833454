using Hearthflex.Buildings;

namespace Hearthflex.Optimization;

/// <summary>One building's schedule for a local day, which runs on through the look-ahead.</summary>
/// <param name="DayQuarters">96, or 92 or 100 where the clock changes.</param>
internal sealed record DaySchedule(Building Building, Schedule Schedule, int DayQuarters)
{
    /// <summary>Whether the home's standing locks rule out an offer that lasts this period, payback included.</summary>
    public Func<Interval, bool> CrowdsALock { get; init; } = _ => false;

    private const double NoticeableK = 0.01;

    public Instant TimeAt(int quarter) => Schedule.Problem.Start + HeatingProblem.Step * quarter;

    public double CostEur => Enumerable.Range(0, DayQuarters).Sum(t => Schedule.Problem.Quarters[t].CostEur(Schedule.Heating[t]));

    public double HeatPumpKwh => Enumerable.Range(0, DayQuarters).Sum(Schedule.PowerKw) * HeatingProblem.Hours;

    /// <summary>The limits that could not be kept, each with when it was missed most.</summary>
    public IEnumerable<Discomfort> Discomforts()
    {
        (string Limit, Func<int, double> ExcessK)[] limits =
        [
            ("rooms-too-cold", t => -Schedule.AirExcessK(t)), ("rooms-too-warm", Schedule.AirExcessK),
            ("tank-too-cold", t => -Schedule.TankExcessK(t)), ("tank-too-hot", Schedule.TankExcessK),
        ];
        foreach (var (limit, excessK) in limits)
        {
            if (Enumerable.Range(0, DayQuarters).Where(t => excessK(t) > NoticeableK).ToList() is { Count: > 0 } breached)
            {
                var worst = breached.MaxBy(excessK);
                var from = TimeAt(breached[0] + 1);
                var until = TimeAt(breached[^1] + 1);
                yield return new Discomfort(limit, from, until, TimeAt(worst + 1), excessK(worst));
            }
        }
    }
}

internal sealed record Discomfort(string Limit, Instant First, Instant Last, Instant Worst, double WorstK);
