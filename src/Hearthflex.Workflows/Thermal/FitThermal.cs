using Hearthflex.Homes;
using Hearthflex.Identification;
using Hearthflex.Storage;
using Hearthflex.Thermal;
using Hearthflex.Workflows.Modelling;

namespace Hearthflex.Workflows.Thermal;

/// <summary>Fits every home that has a thermostat log and stores the models: all of them or, if interrupted, none.</summary>
internal static class FitThermal
{
    /// <returns>The fits, in order of home.</returns>
    public static IReadOnlyList<ThermalFit> Run(
        Store store, IdentificationMethod method, Instant? from = null, Instant? until = null, string? group = null,
        Action<double>? progress = null, CancellationToken cancellation = default)
    {
        var window = ThermostatHomes.Window(from, until);
        var homes = new ThermostatHomes(store, group);
        if (!homes.Homes.Select(home => homes.Spans[home.Id]).Any(span => !(span.End <= from) && !(span.Start >= until)))
        {
            throw new InputException($"No thermostat log has readings between {Input.From} and {Input.To}. Widen them.");
        }

        var fits = Fit(homes, method, window, progress, cancellation);
        store.ThermalModels.Save(method, fits.Select(fit => (fit, (Instant?)homes.Spans[fit.Home].End)));
        return fits;
    }

    /// <summary>Fits some homes, and stores nothing.</summary>
    public static ThermalFit[] Fit(
        ThermostatHomes homes, IdentificationMethod method, Interval window, Action<double>? progress,
        CancellationToken cancellation) =>
        homes.Each(home => Fit(homes, home, method, window), progress, cancellation);

    private static ThermalFit Fit(ThermostatHomes homes, Home home, IdentificationMethod method, Interval window)
    {
        ThermalFit Insufficient(string reason) => new(home.Id, ThermalStatus.InsufficientData, reason, null);

        if (homes.QuietLog(home, window) is not { } log)
        {
            return Insufficient("The log has no readings in the period that was fitted.");
        }

        if (log.HvacKw is null && log.RunShare is not null && home.RatedKw is null)
        {
            return Insufficient(
                "The log has run times but no power. Give rated_kw in the homes file, or import the meter and run identify.");
        }

        if (homes.ClimateOf(home, log) is not { } climate)
        {
            return Insufficient("The home has no observed weather, and its log no outdoor temperature. Import weather for it.");
        }

        try
        {
            return ThermalFitter.Fit(home, log, climate, method);
        }
        catch (Exception fault) when (fault is not OutOfMemoryException)
        {
            return Insufficient($"The fit failed, which is a fault in Hearthflex; please report it. {fault.Message}");
        }
    }
}
