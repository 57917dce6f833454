using Hearthflex.Buildings;
using Hearthflex.Homes;
using Hearthflex.Identification;
using Hearthflex.Storage;

namespace Hearthflex.Workflows.Offering;

internal static class FittedBuildings
{
    /// <summary>A building for each home whose thermostat log gave a model of heating.</summary>
    public static List<Building> Of(Store store, string? group) => [.. Each(store, group)];

    /// <summary>The same, made as they are asked for.</summary>
    public static IEnumerable<Building> Each(Store store, string? group)
    {
        var hasAny = false;
        foreach (var building in store.Homes.Each(group).Select(home => OfHome(store, home)).OfType<Building>())
        {
            hasAny = true;
            yield return building;
        }

        if (!hasAny)
        {
            throw new InputException(
                ProblemCode.NoModels,
                $"No home has a thermal model of heating. Run {Remedy.FitThermal} on winter logs, or write a buildings file.");
        }
    }

    public static Building? OfHome(Store store, Home home) =>
        store.ThermalModels.Find(home.Id, IdentificationMethod.Auto)?.Model?.Heating is { } heating
            ? FittedBuilding.Of(home.Id, heating, home.Appliance == Appliance.Resistive)
            : null;
}
