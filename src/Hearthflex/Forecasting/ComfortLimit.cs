using Hearthflex.Homes;
using Hearthflex.Identification;
using Hearthflex.Series;

namespace Hearthflex.Forecasting;

/// <summary>How long one block may last for a home's comfort and contract.</summary>
internal static class ComfortLimit
{
    /// <summary>The contract of a home that has none of its own: the longest block of SG Ready.</summary>
    public static readonly Duration DefaultMaxBlock = Duration.FromHours(2);

    // The cautious rule takes a light, leaky house, in which sun and people add to a hot day's burden.
    private const double LeakyHouseHours = 12, HeatedC = 21, CooledLessGainsC = 16;

    /// <param name="flexibility">Replaces the home's own level, but never its contract.</param>
    public static Duration LongestBlock(ModelledHome home, Instant start, Flexibility? flexibility = null)
    {
        var first = home.Climate.At(start);
        var later = home.Climate.At(start + Duration.FromHours(1));
        return LongestBlock(home, first, later.IsKnown ? later : first, flexibility);
    }

    /// <summary>The limit under the harsher of the conditions at a block's start and later in it.</summary>
    public static Duration LongestBlock(ModelledHome home, in Conditions first, in Conditions later, Flexibility? flexibility)
    {
        var driftK = Math.Min((flexibility ?? home.Home.Flexibility ?? Flexibility.Medium).DriftK, home.Home.MaxDropK ?? double.MaxValue);
        var hours = Math.Min(Hours(home.Model, first, driftK), Hours(home.Model, later, driftK));
        var contract = home.Home.MaxBlock ?? DefaultMaxBlock;
        return hours >= contract.TotalHours ? contract : Duration.FromSeconds(hours > 0 ? (long)(3600 * hours) : 0);
    }

    private static double Hours(HomeModel model, in Conditions conditions, double driftK)
    {
        var operation = model.At(conditions);

        // Müller and Jansen (2018), eq. 20, with f = 2 × drift.
        if (operation.PauseHours is { } pauseHours)
        {
            return (2 * driftK - 1) * pauseHours;
        }

        var gapK = operation.IsCooling ? conditions.TemperatureC - CooledLessGainsC : HeatedC - conditions.TemperatureC;
        return LeakyHouseHours * driftK / Math.Max(1, gapK);
    }
}
