using Hearthflex.Numerics;
using Hearthflex.Series;

namespace Hearthflex.Identification;

/// <summary>A home's usable readings beside their weather, on a grid of whole hours.</summary>
internal sealed class Observations
{
    private const int LeastHoursInADay = 4;

    /// <summary>A day's mean sun of 100 W/m² warms a usual house as much as 2 K outdoors would.</summary>
    private const float KelvinPerSunKwM2 = 20;

    private static readonly Duration Hour = Duration.FromHours(1);

    public Observations(TimeSeries kw, Climate climate)
    {
        // Finer than five minutes adds cost and no information; other odd steps do not fit the hour.
        var minutes = Math.Max(5, kw.Step.TotalMinutes);
        StepsPerHour = 60 % minutes == 0 ? (int)(60 / minutes) : 1;
        var first = (int)Math.Clamp(Math.Floor((kw.Start - climate.Start) / Hour), 0, climate.Hours.Length);
        var last = (int)Math.Clamp(Math.Ceiling((kw.End - climate.Start) / Hour), first, climate.Hours.Length);
        Start = climate.Start + Hour * first;
        HasMeasuredSun = climate.HasMeasuredSun;
        Hours = climate.Hours[first..last].ToArray();
        Kw = kw.Resample(Start, Step, Hours.Length * StepsPerHour).Values.ToArray();
        BlankStuckMeter();
        for (var hour = 0; hour < Hours.Length; hour++)
        {
            if (!Hours[hour].IsKnown)
            {
                Kw.AsSpan(hour * StepsPerHour, StepsPerHour).Fill(float.NaN);
            }
        }

        FeltC = [.. Hours.Select(hour => (hour.LastHoursC + 2 * hour.LastDayC) / 3 + KelvinPerSunKwM2 * hour.LastDaySunKwM2)];
        DayFeltC = [.. FeltC.Chunk(24).Select(day => (float)Sample.Mean(day))];
    }

    public Instant Start { get; }

    public bool HasMeasuredSun { get; }

    public int StepsPerHour { get; }

    public Duration Step => Hour / StepsPerHour;

    public float[] Kw { get; }

    public Conditions[] Hours { get; }

    /// <summary>For each hour, the outdoor temperature as a building feels it: lagged, and raised by the sun.</summary>
    public float[] FeltC { get; }

    public float[] DayFeltC { get; }

    /// <summary>Hourly means of a series on the grid of <see cref="Kw"/>.</summary>
    public float[] Hourly(float[] values)
    {
        var hourly = new float[Hours.Length];
        for (var i = 0; i < hourly.Length; i++)
        {
            var sum = 0f;
            foreach (var value in values.AsSpan(i * StepsPerHour, StepsPerHour))
            {
                sum += value;
            }

            hourly[i] = sum / StepsPerHour;
        }

        return hourly;
    }

    /// <summary>Means by local hour of day, over the hours that <paramref name="take"/> accepts.</summary>
    public float[] Profile(float[] hourly, Func<int, bool>? take = null)
    {
        float[] sums = new float[24], counts = new float[24];
        for (var i = 0; i < hourly.Length; i++)
        {
            if (!float.IsNaN(hourly[i]) && take?.Invoke(i) != false)
            {
                sums[Hours[i].Hour] += hourly[i];
                counts[Hours[i].Hour]++;
            }
        }

        var overall = sums.Sum() / counts.Sum();
        return [.. sums.Zip(counts, (sum, count) => count > 0 ? sum / count : overall)];
    }

    /// <summary>Daily means, corrected for which hours are missing; NaN for a day that lacks too many.</summary>
    public float[] Daily(float[] hourly)
    {
        var profile = Profile(hourly);
        var mean = profile.Average();
        var departures = new float[hourly.Length];
        for (var i = 0; i < hourly.Length; i++)
        {
            departures[i] = hourly[i] - profile[Hours[i].Hour];
        }

        return OfWholeDays(departures, day => mean + (float)Sample.Mean(day));
    }

    /// <summary>Daily medians, which loads that run for a few hours a day do not move.</summary>
    public static float[] DailyMedians(float[] hourly) => OfWholeDays(hourly, day => Sample.Quantile(day, 0.5));

    /// <summary>A day needs two thirds of the hours that a usual day has: locks hide the same hours of every day.</summary>
    private static float[] OfWholeDays(float[] hourly, Func<float[], float> figure)
    {
        float[][] days = [.. hourly.Chunk(24)];
        float[] counts = [.. days.Select(day => day.Count(float.IsFinite))];
        var least = Math.Max(LeastHoursInADay, Sample.Quantile([.. counts.Where(count => count > 0)], 0.5) * 2 / 3);
        return [.. days.Zip(counts, (day, count) => count >= least ? figure(day) : float.NaN)];
    }

    // No lived-in home draws exactly the same for a whole day: the meter was off or its data was filled in.
    // An appliance on standby does.
    private void BlankStuckMeter()
    {
        var from = 0;
        for (var i = 1; i <= Kw.Length; i++)
        {
            if (i == Kw.Length || Kw[i] != Kw[from])
            {
                if (i - from >= 24 * StepsPerHour && Kw[from] is not (> 0 and < Standby.MostKw))
                {
                    Kw.AsSpan(from..i).Fill(float.NaN);
                }

                from = i;
            }
        }
    }
}
