using Hearthflex.Series;

namespace Hearthflex.Identification;

/// <summary>
/// Load as a building's need, which is linear in the weather that it feels plus an offset for the hour of
/// day, bent softly at zero and at the appliance's capacity.
/// </summary>
/// <param name="Weights">kW for each of the <see cref="Features"/>.</param>
/// <param name="OffsetsKw">By local hour: setback, timers and hours in which the utility locks the appliance out.</param>
/// <param name="SoftnessKw">The width of the bends.</param>
internal sealed record LoadCurve(float[] Weights, float[] OffsetsKw, float SoftnessKw, float CapacityKw)
{
    public const int FeatureCount = 7;

    private readonly float _meanOffsetKw = OffsetsKw.Average();

    /// <summary>The last feature grows with the square of the distance from mild weather: heat pumps lose efficiency.</summary>
    public static void Features(in Conditions conditions, Span<float> features)
    {
        var fromMildK = conditions.LastHoursC - 16;
        features[6] = fromMildK * fromMildK / 40;
        features[0] = conditions.TemperatureC;
        features[1] = conditions.LastHoursC;
        features[2] = conditions.LastDayC;
        features[3] = conditions.SunKwM2;
        features[4] = conditions.LastHoursSunKwM2;
        features[5] = conditions.LastDaySunKwM2;
    }

    /// <summary>A smooth max(0, x) that is exactly 0 below −width and exactly x above width.</summary>
    public static float Bend(float x, float width) => x >= width ? x : x <= -width ? 0 : (x + width) * (x + width) / (4 * width);

    public float Kw(in Conditions conditions) => Limit(WeatherKw(conditions) + OffsetsKw[conditions.Hour]);

    public float KwAtAnyHour(in Conditions conditions) => Limit(WeatherKw(conditions) + _meanOffsetKw);

    private float Limit(float needKw) => Bend(needKw, SoftnessKw) - Bend(needKw - CapacityKw, SoftnessKw);

    private float WeatherKw(in Conditions conditions)
    {
        Span<float> features = stackalloc float[FeatureCount];
        Features(conditions, features);
        var sum = 0f;
        for (var i = 0; i < FeatureCount; i++)
        {
            sum += Weights[i] * features[i];
        }

        return sum;
    }
}
