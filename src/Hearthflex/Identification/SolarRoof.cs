using System.Numerics.Tensors;
using Hearthflex.Numerics;

namespace Hearthflex.Identification;

/// <summary>Finds a solar roof behind a net meter from the daytime readings that lie below the night's floor.</summary>
internal static class SolarRoof
{
    private const float LeastSunKwM2 = 0.08f;

    /// <summary>The roof's estimated output for each reading; all zero where there is no roof.</summary>
    public static float[] OutputKw(Observations data)
    {
        var steps = data.StepsPerHour;
        var output = new float[data.Kw.Length];
        var floorKw = Math.Max(0, Sample.Quantile([.. Lowest(data, sun => sun == 0).Select(hour => hour.Kw)], 0.1));
        var sunny = Lowest(data, sun => sun > LeastSunKwM2).ToList();
        float[] yields = [.. sunny.Select(hour => (floorKw - hour.Kw) / hour.Sun)];
        var exports = sunny.Count(hour => hour.Kw < Math.Min(0.01, floorKw / 2));
        if (exports < Math.Max(5, yields.Length / 25))
        {
            return output;
        }

        // Household load only ever hides output, so the roof shows in the quieter of the hours that export.
        var kwPerSun = Sample.Quantile([.. yields.Where(yield => yield > 0)], 0.6);
        for (var i = 0; i < output.Length && kwPerSun > 0; i++)
        {
            var position = Math.Clamp((i + 0.5f) / steps - 0.5f, 0, data.Hours.Length - 1);
            var before = data.Hours[(int)position].SunKwM2;
            var after = data.Hours[(int)Math.Ceiling(position)].SunKwM2;
            var sun = float.Lerp(before, after, position % 1);
            output[i] = float.IsNaN(sun) ? 0 : kwPerSun * sun;
        }

        return output;
    }

    private static IEnumerable<(float Kw, float Sun)> Lowest(Observations data, Func<float, bool> takeSun)
    {
        var steps = data.StepsPerHour;
        for (var hour = 0; hour < data.Hours.Length; hour++)
        {
            var sun = data.Hours[hour].SunKwM2;
            var kw = takeSun(sun) ? TensorPrimitives.Min<float>(data.Kw.AsSpan(hour * steps, steps)) : float.NaN;
            if (!float.IsNaN(kw))
            {
                yield return (kw, sun);
            }
        }
    }
}
