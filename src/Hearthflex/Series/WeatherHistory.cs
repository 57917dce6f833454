namespace Hearthflex.Series;

/// <summary>All that one station observed and forecast. Each view is null if it would hold no temperature.</summary>
internal sealed class WeatherHistory(IReadOnlyList<WeatherSample> samples)
{
    /// <summary>Samples further apart than this have missing values between them.</summary>
    public static readonly Duration LongestBridge = Duration.FromHours(6);

    public IReadOnlyList<WeatherSample> Samples => samples;

    /// <summary>Observations only, for fitting.</summary>
    public Weather? Observed() => Choose(samples.Where(sample => sample.Issued is null));

    /// <summary>The observation where there is one, else the latest forecast.</summary>
    public Weather? BestKnown() => Choose(samples);

    /// <summary>
    /// For back-tests: observations up to <paramref name="now"/>, then the latest forecast issued by then. Later observations
    /// stand in only where no such forecast reaches.
    /// </summary>
    public Weather? KnownAt(Instant now)
    {
        var forecast = samples.Where(sample => sample.Issued <= now && !float.IsNaN(sample.TemperatureC)).ToList();
        var reach = forecast.GroupBy(sample => sample.Issued)
            .Select(run => (From: run.Min(sample => sample.Time), Until: run.Max(sample => sample.Time)))
            .Where(run => run.Until > now).ToList();
        var observed = samples.Where(sample =>
            sample.Issued is null
                && (sample.Time <= now || !reach.Exists(run => run.From <= sample.Time && sample.Time <= run.Until)));
        return Choose(observed.Concat(forecast));
    }

    private static Weather? Choose(IEnumerable<WeatherSample> candidates)
    {
        var ordered = candidates.OrderBy(sample => sample.Time).ThenByDescending(sample => sample.Issued ?? Instant.MaxValue)
            .ToList();
        var temperatures = Best(ordered, sample => sample.TemperatureC);
        if (temperatures.Count == 0)
        {
            return null;
        }

        var step = StepOf(temperatures);
        var start = temperatures[0].Time;
        if (temperatures.Exists(sample => (sample.Time - start).BclCompatibleTicks % step.BclCompatibleTicks != 0))
        {
            start = (start + step - Duration.FromTicks(1)).FloorTo(step);
        }

        var count = (int)((temperatures[^1].Time - start) / step) + 1;
        var solar = Best(ordered, sample => sample.SolarWM2);
        return new Weather(
            OnGrid(temperatures, sample => sample.TemperatureC),
            solar.Count > 0 ? OnGrid(solar, sample => sample.SolarWM2) : null,
            temperatures.Exists(sample => sample.Issued is not null) ? OnGrid(temperatures, LeadHours) : null);

        TimeSeries OnGrid(List<WeatherSample> points, Func<WeatherSample, float> value) =>
            new(start, step, Interpolate(points, value, start, step, count));
    }

    private static float LeadHours(WeatherSample sample) =>
        (float)Math.Max(0, (sample.Time - (sample.Issued ?? sample.Time)).TotalHours);

    private static List<WeatherSample> Best(List<WeatherSample> ordered, Func<WeatherSample, float> value) =>
        [.. ordered.Where(sample => !float.IsNaN(value(sample))).DistinctBy(sample => sample.Time)];

    /// <summary>The longest usual step that still resolves the closest quarter of the samples.</summary>
    private static Duration StepOf(List<WeatherSample> points)
    {
        var minutes = points.Zip(points.Skip(1), (one, next) => (next.Time - one.Time).TotalMinutes).Order().ToList();
        var spacing = minutes.Count > 0 ? minutes[minutes.Count / 4] : 60;
        int[] steps = [60, 30, 20, 15, 10];
        return Duration.FromMinutes(steps.FirstOrDefault(step => step <= spacing, 5));
    }

    private static float[] Interpolate(
        List<WeatherSample> points, Func<WeatherSample, float> value, Instant start, Duration step, int count)
    {
        var values = new float[count];
        for (int i = 0, next = 0; i < count; i++)
        {
            var time = start + step * i;
            while (next < points.Count - 1 && points[next].Time < time)
            {
                next++;
            }

            var before = points[Math.Max(next - 1, 0)];
            var after = points[next];
            var width = after.Time - before.Time;
            values[i] = after.Time == time ? value(after)
                : before.Time > time || after.Time < time || width > LongestBridge ? float.NaN
                : float.Lerp(value(before), value(after), (float)((time - before.Time) / width));
        }

        return values;
    }
}
