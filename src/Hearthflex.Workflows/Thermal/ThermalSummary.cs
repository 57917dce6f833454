using Hearthflex.Numerics;
using Hearthflex.Thermal;

namespace Hearthflex.Workflows.Thermal;

/// <summary>The percentiles of the box plots of Kara et al. (2014): 2.5, 25, 50, 75 and 97.5.</summary>
internal readonly record struct Spread(int Count, double Low, double Q1, double Median, double Q3, double High)
{
    /// <summary>Of the finite values; NaN throughout if there are none.</summary>
    public static Spread Of(IEnumerable<double> values)
    {
        float[] known = [.. values.Where(double.IsFinite).Select(value => (float)value)];
        double At(double share) => known.Length == 0 ? double.NaN : Sample.Quantile(known, share);
        return new Spread(known.Length, At(0.025), At(0.25), At(0.5), At(0.75), At(0.975));
    }
}

/// <param name="Key">Its name in JSON.</param>
internal sealed record ThermalFigure(string Key, string Name, string Unit, Func<ThermalSeason, double> Of);

/// <summary>What is shown of thermal models, for one home and over the population.</summary>
internal static class ThermalSummary
{
    public static IReadOnlyList<ThermalFigure> Figures { get; } =
    [
        new("ratedKw", "Rated power", "kW", season => season.Rated.Kw),
        new("heatTransferKwPerK", "Heat transfer", "kW/K", season => season.Parameters.HeatTransferKwPerK.Mean),
        new("occupantGainKw", "Occupant gain", "kW", season => season.Parameters.OccupantGainKw.Mean),
        new("solarGainKw", "Solar gain", "kW", season => season.Parameters.SolarGainKw.Mean),
        new("capacityKwhPerK", "Capacity", "kWh/K", season => season.Parameters.CapacityKwhPerK.Mean),
    ];

    public static IEnumerable<ThermalSeason> Seasons(ThermalFit fit) => fit.Model?.Seasons() ?? [];

    public static IEnumerable<IGrouping<Identification.Season, ThermalSeason>> BySeason(IEnumerable<ThermalFit> fits) =>
        fits.SelectMany(Seasons).GroupBy(season => season.Season).OrderBy(group => group.Key);
}
