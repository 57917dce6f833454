using Hearthflex.Identification;
using Hearthflex.Storage;
using Hearthflex.Thermal;

namespace Hearthflex.Workflows.Modelling;

/// <summary>All of a store's models, from meters and from thermostat logs.</summary>
/// <param name="preferred">The method whose model is taken where a home has both.</param>
internal sealed class StoredModels(Store store, IdentificationMethod preferred)
{
    private readonly DateTimeZone _zone = store.Settings.ZoneOrUtc;
    private readonly Dictionary<string, StoredModel> _metered = store.Models.All(preferred);

    // Müller and Jansen's method stays as published: it knows meters alone.
    private readonly Dictionary<string, StoredThermalFit> _thermal =
        preferred == IdentificationMethod.Auto ? store.ThermalModels.All(preferred) : [];

    public StoredModel? Metered(string home) => _metered.TryGetValue(home, out var stored) ? stored : null;

    public ThermalFit? Thermal(string home) => _thermal.GetValueOrDefault(home).Fit;

    public bool Has(string home) => _metered.ContainsKey(home) || Thermal(home)?.Model is not null;

    /// <summary>The meter's model and the thermostat's together. A home with neither gets one that says so.</summary>
    public HomeModel Best(string home)
    {
        var model = Metered(home)?.Model
            ?? new HomeModel(home, preferred, HomeStatus.InsufficientData, "The home has not been identified yet.", _zone.Id);
        return Thermal(home)?.Model is { } room ? model.With(room) : model;
    }
}
