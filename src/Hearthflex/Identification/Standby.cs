using Hearthflex.Homes;
using Hearthflex.Numerics;

namespace Hearthflex.Identification;

/// <summary>What a meter shows while the appliance rests, which tells whether a household is on it.</summary>
/// <param name="OtherKw">
/// The constant that the meter holds besides the appliance, at most; null where a household comes and goes on it.
/// </param>
/// <param name="Rests">Whether the appliance was seen at rest. If not, that constant may be its own lowest output.</param>
internal sealed record Standby(MeterCovers Covers, float? OtherKw, bool Rests)
{
    /// <summary>A heat pump's controls and circulation pump draw up to this much.</summary>
    public const float MostKw = 0.1f;

    /// <summary>Its controls alone draw about this much.</summary>
    private const float UsualKw = 0.015f;

    // A fridge and a router seldom draw less than the first, and move an hour's mean by more than the second.
    private const float BelowAnyHouseholdKw = 0.03f, SameKw = 0.004f;

    /// <summary>A household that is often out reaches half of this by chance.</summary>
    private const double LeastRestingHoursAWeek = 2.5;

    /// <param name="stated">What the homes file says that the meter covers.</param>
    public static Standby Of(Observations data, MeterCovers? stated)
    {
        if (stated == MeterCovers.Appliance)
        {
            return new Standby(MeterCovers.Appliance, 0, true);
        }

        var kw = data.Hourly(data.Kw);
        var weeks = kw.Count(float.IsFinite) / (7 * 24.0);
        bool IsEvening(int i) => data.Hours[i].Hour is >= 17 and <= 22;

        // In more weeks than a holiday or a power cut touches.
        bool Recurs(int leastWeeks, Func<int, bool> test) => Enumerable.Range(0, kw.Length).Where(test)
            .DistinctBy(i => i / (7 * 24)).Count() >= Math.Max(Math.Min(leastWeeks, weeks), weeks / 4);

        // Zeros may be a power cut, or a solar roof that hides the household by day.
        float[] drawnKw = Array.FindAll(kw, value => value > 0);
        var zeroShare = kw.Count(value => value <= 0) / (7 * 24 * weeks);
        var floorKw = Sample.Quantile(drawnKw, 0.01);
        bool IsAtRest(int i) => IsEvening(i) && Math.Abs(kw[i] - floorKw) <= SameKw;
        var rests = Recurs(4, IsAtRest) && Enumerable.Range(0, kw.Length).Count(IsAtRest) >= LeastRestingHoursAWeek * weeks;
        floorKw = rests ? floorKw : Sample.Quantile(drawnKw, 0.002);
        var isQuiet = (rests || HasStillEvenings(data, kw, floorKw, IsEvening)) && !Recurs(3, i => kw[i] < floorKw / 2);
        var isAlone = (isQuiet && floorKw <= MostKw)
            || (Recurs(3, i => kw[i] < BelowAnyHouseholdKw && (zeroShare < 0.002 || data.Hours[i].SunKwM2 < 0.01))
                && HasOneLowLevel(drawnKw));
        var exports = kw.Count(value => value < -SameKw) > weeks;
        if (!(isAlone ? stated is null : isQuiet) || exports || HasOtherUse(data, kw, floorKw))
        {
            return new Standby(MeterCovers.Home, null, rests);
        }

        return isAlone ? new Standby(MeterCovers.Appliance, 0, true) : new Standby(MeterCovers.Home, floorKw - UsualKw, rests);
    }

    /// <summary>
    /// A standby is one level, and holds most of a heat pump's low hours. A frugal household's are spread by its fridge.
    /// </summary>
    private static bool HasOneLowLevel(float[] drawnKw)
    {
        const float LowKw = 1.5f * MostKw, LeastShare = 0.25f;
        float[] lowKw = [.. drawnKw.Where(kw => kw < LowKw).Order()];
        var reach = (int)(LeastShare * lowKw.Length);
        return lowKw.Zip(lowKw.Skip(reach), (low, high) => high - low).Any(widthKw => widthKw <= 2 * SameKw);
    }

    /// <summary>
    /// Whether more than hot water is left above the floor when no weather calls for it, as in a household that is often out.
    /// </summary>
    private static bool HasOtherUse(Observations data, float[] kw, float floorKw)
    {
        // Twice a large family's hot water, at a felt temperature at which all heating has ended.
        const double MostWaterKw = 0.25, WarmC = 20;
        var (baseKw, heating, _) = EnergySignature.Fit(data.DayFeltC, data.Daily(kw));
        var doubtKw = heating.KwPerK * Math.Max(0, WarmC - heating.BalanceC) + 2 * heating.KwPerKError * heating.MeanK;
        return baseKw - floorKw > MostWaterKw + doubtKw;
    }

    /// <summary>
    /// People lift their evenings above their nights, and seldom draw the same in two evening hours running: nine in ten of
    /// the 537 Swiss homes do so in less than a sixth of them. Hours near the floor do not count, as they may just be out.
    /// </summary>
    private static bool HasStillEvenings(Observations data, float[] kw, float floorKw, Func<int, bool> isEvening)
    {
        const float StillKw = 0.03f, LeastShare = 0.2f, LightsKw = 0.08f, NearFloorKw = 0.15f;
        float Low(Func<int, bool> take) => Sample.Quantile([.. kw.Where((_, i) => take(i))], 0.25);
        float[] stepsKw = [.. Enumerable.Range(1, kw.Length - 1).Where(i => isEvening(i) && kw[i] > floorKw + NearFloorKw)
            .Select(i => Math.Abs(kw[i] - kw[i - 1]))];
        return Sample.Quantile(stepsKw, LeastShare) <= StillKw
            && Low(isEvening) - Low(i => data.Hours[i].Hour is >= 1 and <= 4) < LightsKw;
    }
}
