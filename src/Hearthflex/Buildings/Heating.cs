namespace Hearthflex.Buildings;

/// <summary>What the heat pump does in one period. At most one of the two is above 0.</summary>
internal readonly record struct Heating(double SpaceKw, double WaterKw);
