using Hearthflex.Series;

namespace Hearthflex.Identification;

/// <summary>
/// Load as a building's need, which is linear in the weather that it feels plus an offset for the hour of
/// day, bent softly at zero and at the appliance's capacity.
/// </summary>
/// <param name="Weights">kW for each of the <see cref="Features"/>.</param>
/// <param name="OffsetsKw">By local hour: setback, timers and hours in which the utility locks the appliance out.</param>
/// <param name="SoftnessKw">The half-width of the bend at zero.</param>
internal sealed record LoadCurve(Season Season, float[] Weights, float[] OffsetsKw, float SoftnessKw, float CapacityKw)
{
    public const int FeatureCount = 7;

    private readonly float _meanOffsetKw = OffsetsKw.Average();

    /// <summary>
    /// Three temperatures and three suns, signed so that each adds to the season's load, and a square that
    /// stands for a heat pump's loss of efficiency in harsh weather.
    /// </summary>
    public static void Features(Season season, in Conditions conditions, Span<float> features)
    {
        var (sign, mildC) = season == Season.Heating ? (-1, 16) : (1, 22);
        features[0] = sign * (conditions.TemperatureC - mildC);
        features[1] = sign * (conditions.LastHoursC - mildC);
        features[2] = sign * (conditions.LastDayC - mildC);
        features[3] = sign * conditions.SunKwM2;
        features[4] = sign * conditions.LastHoursSunKwM2;
        features[5] = sign * conditions.LastDaySunKwM2;
        features[6] = features[1] > 0 ? features[1] * features[1] / 40 : 0;
    }

    public float Kw(in Conditions conditions) => Limit(NeedKw(conditions));

    public float NeedKw(in Conditions conditions) => WeatherKw(conditions) + OffsetsKw[conditions.Hour];

    public float KwAtAnyHour(in Conditions conditions) => Limit(WeatherKw(conditions) + _meanOffsetKw);

    public float Limit(float needKw) => Bend(needKw, SoftnessKw) - Bend(needKw - CapacityKw, CapacityKw / 6);

    /// <summary>The derivative of <see cref="Limit"/>.</summary>
    public float Response(float needKw) =>
        Math.Max(0, BendSlope(needKw, SoftnessKw) - BendSlope(needKw - CapacityKw, CapacityKw / 6));

    /// <summary>The derivative of <see cref="Limit"/> by the softness.</summary>
    public float SoftnessResponse(float needKw) => Math.Max(0, 1 - needKw * needKw / (SoftnessKw * SoftnessKw)) / 4;

    // A smooth max(0, x) that is exact outside the bend.
    private static float Bend(float x, float width) => x >= width ? x : x <= -width ? 0 : (x + width) * (x + width) / (4 * width);

    private static float BendSlope(float x, float width) => Math.Clamp((x + width) / (2 * width), 0, 1);

    private float WeatherKw(in Conditions conditions)
    {
        Span<float> features = stackalloc float[FeatureCount];
        Features(Season, conditions, features);
        var sum = 0f;
        for (var i = 0; i < FeatureCount; i++)
        {
            sum += Weights[i] * features[i];
        }

        return sum;
    }
}
