using Hearthflex.Buildings;
using Hearthflex.Homes;
using Hearthflex.Identification;
using Hearthflex.Storage;

namespace Hearthflex.Workflows.Offering;

internal static class FittedBuildings
{
    /// <summary>A building for each home whose thermostat log gave a model of heating.</summary>
    public static List<Building> Of(Store store, string? group)
    {
        var fits = store.ThermalModels.All(IdentificationMethod.Auto);
        List<Building> buildings =
        [
            .. store.Homes.All(group).Select(home => fits.GetValueOrDefault(home.Id).Fit?.Model?.Heating is { } heating
                ? FittedBuilding.Of(home.Id, heating, home.Appliance == Appliance.Resistive)
                : null).OfType<Building>(),
        ];
        return buildings.Count > 0
            ? buildings
            : throw new InputException(
                "No home has a thermal model of heating. Run 'hearthflex thermal fit' on winter logs, or write a buildings file.");
    }
}
