using Hearthflex.Numerics;

namespace Hearthflex.Identification;

/// <summary>Estimates what a home draws besides heating and cooling, for homes whose runs cannot be seen.</summary>
internal static class HouseholdLoad
{
    // A household without electric heating uses some 4,400 kWh a year, give or take a lot.
    private const double UsualKw = 0.5, UsualSpreadKw = 0.3;

    // A heat pump's slope steepens as its efficiency falls, so the slope seen in winter overstates the way to the balance.
    private const double ChordShare = 0.88;

    // The part of it that is there every day, such as lights, rather than now and then.
    private const double SteadyKw = 0.4;

    // Its usual course over the local day, as a share of its mean.
    private static readonly double[] UsualShape =
    [
        0.7, 0.6, 0.55, 0.55, 0.55, 0.6, 0.8, 1.05, 1.05, 1, 1, 1.1,
        1.15, 1.05, 1, 1, 1.1, 1.35, 1.55, 1.55, 1.4, 1.3, 1.1, 0.9,
    ];

    /// <summary>The household's load by local hour, and the standard error of its mean.</summary>
    public static (float[] ProfileKw, double ErrorKw) Profile(GrossLoad load, Season season)
    {
        if (load.HasMildDays)
        {
            var mild = load.Data.Profile(load.HourlyKw, load.IsMildAt);
            return (mild, 0.15 * mild.Average());
        }

        // Two rough guesses of the flexible part: the slope carried on to the usual balance temperature, and
        // whatever exceeds a usual household. The second weakens where the first says that the household is large.
        var arm = load.Signature[season];
        var bySlopeKw = ChordShare * arm.MeanKw;
        var totalKw = load.Data.Profile(load.HourlyKw);
        var meanKw = Math.Max(0.01, totalKw.Average());
        var slopeVariance = Math.Pow(arm.KwPerKError * arm.MeanK, 2) + Math.Pow(3 * arm.KwPerK, 2);
        var usualVariance = Math.Pow(UsualSpreadKw + 0.25 * Math.Max(0, meanKw - bySlopeKw - UsualKw), 2);
        var trust = usualVariance / (usualVariance + slopeVariance);
        var flexibleKw = Math.Clamp(double.Lerp(meanKw - UsualKw, bySlopeKw, trust), 0.1 * meanKw, 0.95 * meanKw);

        var byHourKw = new double[24];
        var quietKw = QuietDepartures(load, season);
        var slopes = RelativeSlopes(load, season);
        for (var hour = 0; hour < 24; hour++)
        {
            // Likewise for each hour. One that departs far from the usual course may be a car's or a boiler's.
            var leftKw = flexibleKw + quietKw[hour] - SteadyKw * (UsualShape[hour] - 1);
            var leftVariance = Math.Pow(0.15 * (meanKw - flexibleKw) + 0.6 * Math.Abs(leftKw - flexibleKw), 2);
            var share = leftVariance / (leftVariance + Math.Pow(slopes[hour].Error * flexibleKw, 2) + 1e-9);
            byHourKw[hour] =
                Math.Clamp(double.Lerp(leftKw, slopes[hour].Value * flexibleKw, share), 0, Math.Max(0, totalKw[hour]));
        }

        var scale = flexibleKw / Math.Max(1e-6, byHourKw.Average());
        return ([.. totalKw.Zip(byHourKw, (total, flexible) => (float)Math.Max(0, total - scale * flexible))],
            Math.Sqrt(trust * slopeVariance));
    }

    /// <summary>
    /// Lets the household drift over the weeks, as holidays, guests and lighting make it. What a model leaves
    /// unexplained is the household's doing chiefly in the hours when the model expects little.
    /// </summary>
    /// <param name="slot">The hour of day of each value, as each drifts by itself; 0 for daily values.</param>
    /// <returns>For each value, the weighted mean of what was left over on the days around it.</returns>
    public static float[] Drift(float[] leftKw, float[] flexibleKw, Func<int, int> slot, float householdKw)
    {
        const float KeptPerDay = 0.9f;
        var scaleKw = 0.3f * Math.Abs(householdKw) + 0.05f;
        float[] sums = new float[leftKw.Length], weights = new float[leftKw.Length];
        foreach (var backwards in (bool[])[false, true])
        {
            float[] sum = new float[24], weight = new float[24];
            for (var step = 0; step < leftKw.Length; step++)
            {
                var i = backwards ? leftKw.Length - 1 - step : step;
                var hour = slot(i);
                sums[i] += sum[hour] *= KeptPerDay;
                weights[i] += weight[hour] *= KeptPerDay;
                if (!float.IsNaN(leftKw[i]))
                {
                    var trust = 1 / (1 + flexibleKw[i] * flexibleKw[i] / (scaleKw * scaleKw));
                    sum[hour] += trust * leftKw[i];
                    weight[hour] += trust;
                }
            }
        }

        return [.. sums.Zip(weights, (sum, weight) => sum / (weight + 1))];
    }

    /// <summary>
    /// How each hour departs from the day's mean on its quieter days. A setback moves every day, but cooking and cars only some.
    /// </summary>
    private static float[] QuietDepartures(GrossLoad load, Season season)
    {
        var byHour = load.HourlyKw.Select(
            (kw, i) => (load.Data.Hours[i].Hour, Kw: kw - (float)load.Signature.Kw(season, load.Data.DayFeltC[i / 24])))
            .ToLookup(hour => hour.Hour, hour => hour.Kw);
        float[] quietKw = [.. Enumerable.Range(0, 24).Select(hour => Sample.Quantile([.. byHour[hour]], 0.25))];
        var meanKw = (float)Sample.Mean(quietKw);
        return [.. quietKw.Select(kw => float.IsNaN(kw) ? 0 : kw - meanKw)];
    }

    /// <summary>Each hour's slope on the felt temperature, over the whole day's.</summary>
    private static (double Value, double Error)[] RelativeSlopes(GrossLoad load, Season season)
    {
        var data = load.Data;
        float[] kelvin =
            [.. data.FeltC.Select((feltC, i) => (float)load.Signature.KelvinInto(season, feltC) + 0 * load.HourlyKw[i])];
        float[] meanK = data.Profile(kelvin), meanKw = data.Profile(load.HourlyKw);
        double[] count = new double[24], xx = new double[24], xy = new double[24], yy = new double[24];
        for (var i = 0; i < kelvin.Length; i++)
        {
            if (!float.IsNaN(kelvin[i]))
            {
                var hour = data.Hours[i].Hour;
                double x = kelvin[i] - meanK[hour], y = load.HourlyKw[i] - meanKw[hour];
                count[hour]++;
                xx[hour] += x * x;
                xy[hour] += x * y;
                yy[hour] += y * y;
            }
        }

        var overall = Math.Max(1e-3, xy.Sum() / (xx.Sum() + 1));
        return [.. Enumerable.Range(0, 24).Select(hour =>
            (xy[hour] / (xx[hour] + 1) / overall, Math.Sqrt((yy[hour] + 1) / (count[hour] + 1) / (xx[hour] + 1)) / overall))];
    }
}
