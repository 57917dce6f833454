namespace Hearthflex.Buildings;

/// <summary>All that is given for one quarter-hour. The limits hold at its end.</summary>
/// <param name="Disturbance">What weather, people and hot-water draws add to the state.</param>
/// <param name="OtherKw">Γ: the rest of the home's consumption, less its solar roof's output.</param>
internal sealed record Quarter(
    BuildingState Disturbance, PartLoadCurve Space, PartLoadCurve? Water, double AirMinC, double AirMaxC,
    double TankMinC, double TankMaxC, double OtherKw, Price Price)
{
    public double PowerKw(Heating heating) => Space.PowerKw(heating.SpaceKw) + (Water?.PowerKw(heating.WaterKw) ?? 0);

    public double CostEur(Heating heating) => Price.CostEur(PowerKw(heating) + OtherKw, HeatingProblem.Hours);
}
