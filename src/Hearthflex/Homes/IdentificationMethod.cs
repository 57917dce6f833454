namespace Hearthflex.Identification;

/// <summary>How a home is learnt.</summary>
public enum IdentificationMethod
{
    /// <summary>The best model that the home's data supports.</summary>
    Auto,

    /// <summary>The published method: Müller and Jansen (2018) for a meter, Kara et al. (2014) for a thermostat.</summary>
    Paper,
}
