using Hearthflex.Numerics;

namespace Hearthflex.Identification;

/// <summary>
/// Takes the household's busy hours out of a separated load. What a household uses ends up as heat, so its heating
/// dips at dinner time. Where the separated load rises with the rest instead, some of the cooking has leaked into it.
/// </summary>
internal static class BusyHours
{
    // A kW indoors spares a heat pump about this much. Larger loads are cars and boilers, which warm no room.
    private const float SparedShare = 0.2f, MostLeakedShare = 0.6f, MostIndoorKw = 2.5f;

    public static float[] WithoutLeak(GrossLoad load, float[] separatedKw)
    {
        var data = load.Data;
        var restKw =
            data.Profile([.. load.HourlyKw.Zip(separatedKw, (total, separated) => Math.Min(MostIndoorKw, total - separated))]);
        float[] restBumps = Bumps(restKw), ownBumps = Bumps(data.Profile(separatedKw));
        var awake = Enumerable.Range(9, 13).ToList();
        var leak = awake.Sum(hour => restBumps[hour] * (ownBumps[hour] + SparedShare * restBumps[hour]))
            / (awake.Sum(hour => restBumps[hour] * restBumps[hour]) + 0.02f);
        var share = float.ClampNative(leak, 0, MostLeakedShare);
        var usualKw = Sample.Quantile(restKw, 0.5);
        float[] leakKw = [.. restKw.Select((kw, hour) => awake.Contains(hour) ? share * Math.Max(0, kw - usualKw) : 0)];

        // The day's total was estimated apart from this, so the load only moves between the hours.
        var meanKw = leakKw.Average();
        return [.. separatedKw.Select((kw, i) => kw - leakKw[data.Hours[i].Hour] + meanKw)];
    }

    /// <summary>Each hour above the mean of the seven around it.</summary>
    private static float[] Bumps(float[] profile) =>
        [.. profile.Select((kw, hour) => kw - Enumerable.Range(hour + 21, 7).Average(near => profile[near % 24]))];
}
