using Hearthflex.Forecasting;
using Hearthflex.Identification;

namespace Hearthflex.Workflows.Assessing;

/// <summary>Meters that would sway an assessment, and are more likely a factory's or in a wrong unit than a home's.</summary>
internal static class Outliers
{
    // A large house's connection, three phases of 63 A, carries 43 kW.
    private const double MostHomeKw = 50, TimesMedian = 10, ShareOfTotal = 0.05;

    /// <returns>Their mean expected load over the day from <paramref name="start"/>, by home.</returns>
    public static Dictionary<string, double> Among(IEnumerable<ModelledHome> homes, Instant start)
    {
        double MeanKw(ModelledHome home) =>
            Enumerable.Range(0, 24).Average(hour => home.Model.At(home.Climate.At(start + Duration.FromHours(hour))).ExpectedKw);
        var loads = homes.Where(home => home.Model.Status == HomeStatus.Identified)
            .Select(home => (home.Home.Id, Kw: MeanKw(home))).OrderBy(load => load.Kw).ToList();
        double[] barsKw = [MostHomeKw, TimesMedian * loads[(loads.Count - 1) / 2].Kw, ShareOfTotal * loads.Sum(load => load.Kw)];
        return loads.Where(load => load.Kw > barsKw.Max()).ToDictionary();
    }
}
