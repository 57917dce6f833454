using Hearthflex.Buildings;

namespace Hearthflex.Optimization;

/// <summary>What a heat pump does in each quarter-hour of a problem, with every figure worked out from that alone.</summary>
internal sealed record Schedule(HeatingProblem Problem, Heating[] Heating)
{
    /// <summary>
    /// The price of a kelvin outside the limits for a quarter-hour: so high that comfort is given up only when it cannot be had.
    /// </summary>
    public const double AirEurPerK = 50, TankEurPerK = 10;

    /// <summary>At the end of each quarter-hour.</summary>
    public BuildingState[] States { get; } = Problem.States(Heating);

    /// <summary>Eq. 8a.</summary>
    public double CostEur => Heating.Select((heating, t) => Problem.Quarters[t].CostEur(heating)).Sum();

    public double Objective => CostEur + Enumerable.Range(0, Heating.Length)
        .Sum(t => AirEurPerK * Math.Abs(AirExcessK(t)) + TankEurPerK * Math.Abs(TankExcessK(t)));

    public double PowerKw(int quarter) => Problem.Quarters[quarter].PowerKw(Heating[quarter]);

    /// <summary>How far the rooms end above their limits, or below if negative.</summary>
    public double AirExcessK(int quarter) =>
        States[quarter].Air
            - Math.Clamp(States[quarter].Air, Problem.Quarters[quarter].AirMinC, Problem.Quarters[quarter].AirMaxC);

    public double TankExcessK(int quarter) =>
        States[quarter].Tank
            - Math.Clamp(States[quarter].Tank, Problem.Quarters[quarter].TankMinC, Problem.Quarters[quarter].TankMaxC);

    public ModulationRequest Request(int quarter, Product product, Planning.Direction direction) => new(
        Problem.Slice(quarter, product.Quarters, quarter == 0 ? Problem.Initial : States[quarter - 1]),
        Heating[quarter..(quarter + product.Quarters)],
        product,
        direction);
}
