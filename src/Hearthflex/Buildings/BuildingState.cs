namespace Hearthflex.Buildings;

/// <summary>The temperatures that a building remembers, in °C.</summary>
internal readonly record struct BuildingState(double Air, double Wall, double Mass, double Tank)
{
    public const int Count = 4;

    public double this[int node] => node switch { 0 => Air, 1 => Wall, 2 => Mass, _ => Tank };

    public static BuildingState operator +(BuildingState a, BuildingState b) =>
        new(a.Air + b.Air, a.Wall + b.Wall, a.Mass + b.Mass, a.Tank + b.Tank);

    public static BuildingState operator *(double k, BuildingState x) => new(k * x.Air, k * x.Wall, k * x.Mass, k * x.Tank);
}
