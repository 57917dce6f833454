using Hearthflex.Homes;
using Hearthflex.Numerics;

namespace Hearthflex.Simulation.Stock;

internal enum HomeKind
{
    /// <summary>Heated by fuel and not cooled.</summary>
    NoElectricHeating,
    OnOffHeatPump,
    ModulatingHeatPump,
    Resistive,

    /// <summary>Heated by fuel and cooled by electricity.</summary>
    AirConditioner,
}

/// <summary>Everything that is true of one simulated home.</summary>
internal sealed record SimulatedHome(int Index, HomeKind Kind, Dwelling Dwelling, Plant Plant, Household Household)
{
    public string Id => Fleet.IdOf(Index);

    /// <summary>The step in which its connected thermostat reads, 0.5 °C or 1 °F; null if it has none.</summary>
    public double? ThermostatStepK { get; init; }

    public Appliance Appliance => Kind switch
    {
        HomeKind.NoElectricHeating => Appliance.None,
        HomeKind.Resistive => Appliance.Resistive,
        HomeKind.AirConditioner => Appliance.AirConditioner,
        _ => Appliance.HeatPump,
    };
}

/// <summary>A seeded stock of homes. Home i depends on the seed and the mix, not on the number of homes.</summary>
/// <param name="Seed">The same seed makes the same homes.</param>
/// <param name="Count">The number of homes.</param>
public sealed record Fleet(int Seed, int Count)
{
    private const string IdPrefix = "sim-";

    /// <summary>What kinds of home it is made of.</summary>
    public FleetMix Mix { get; init; } = new();

    internal SimulatedHome this[int index]
    {
        get
        {
            var kind = Mix.Draw(new SeededRandom(Seed, Chance.Kind, index));
            var dwelling = Dwelling.Draw(kind, Mix, new SeededRandom(Seed, Chance.Dwelling, index));
            var plant = Plant.Draw(kind, dwelling, Mix, new SeededRandom(Seed, Chance.Plant, index));
            var household = Household.Draw(plant, Mix, new SeededRandom(Seed, Chance.Household, index));
            var random = new SeededRandom(Seed, Chance.Thermostat, index);
            var isConnected = random.Happens(Mix.ThermostatShare) && kind != HomeKind.NoElectricHeating;
            return new SimulatedHome(index, kind, dwelling, isConnected ? plant with { HasRoomSensor = true } : plant, household)
            {
                ThermostatStepK = !isConnected ? null : random.Happens(0.5) ? 0.5 : 1 / 1.8,
            };
        }
    }

    internal IEnumerable<SimulatedHome> Homes => Enumerable.Range(0, Count).Select(index => this[index]);

    internal static string IdOf(int index) => $"{IdPrefix}{index:D6}";

    internal int IndexOf(string id) =>
        id.StartsWith(IdPrefix, StringComparison.Ordinal) && int.TryParse(id.AsSpan(IdPrefix.Length), out var index)
        && index >= 0 && index < Count && id == IdOf(index)
            ? index
            : throw new InputException(
                $"Home '{id}' is not in the simulated fleet. Its homes are {IdOf(0)} to {IdOf(Count - 1)}.");
}
