using Hearthflex.Series;

namespace Hearthflex.Tests.Identification;

/// <summary>Six weeks of a home whose load has a closed form: 0.1 kW for each kelvin below 18 °C, on top of 0.3 kW.</summary>
internal static class ToyHome
{
    public const double KwPerK = 0.1, BalanceC = 18, HouseholdKw = 0.3;
    public const int Days = 42;

    public static readonly Instant Start = Instant.FromUtc(2025, 1, 6, 0, 0);

    public static Climate Winter { get; } = ClimateAround(4);

    public static double TemperatureC(double hour, double meanC) =>
        meanC + 5 * Math.Sin(hour / 37) + 2 * Math.Sin(Math.Tau * (hour - 9) / 24);

    public static double SunWM2(double hour) =>
        Math.Max(0, -400 * Math.Cos(Math.Tau * hour / 24) - 100) * (1.2 + Math.Sin(hour / 11));

    public static Climate ClimateAround(double meanC) =>
        new(new Weather(Hourly(hour => TemperatureC(hour, meanC)), Hourly(SunWM2)), DateTimeZone.Utc);

    public static double HeatingKw(double hour) => KwPerK * (BalanceC - TemperatureC(hour, 4));

    /// <summary>A thermostat that meets <paramref name="needKw"/> by switching, in a band of 0.8 kWh.</summary>
    public static Func<double, double> Thermostat(double runningKw, Func<double, double> needKw)
    {
        var (storedKwh, on) = (0.4, false);
        return hour =>
        {
            storedKwh += ((on ? runningKw : 0) - needKw(hour)) / 60;
            on = storedKwh <= 0 || (on && storedKwh < 0.8);
            return on ? runningKw : 0;
        };
    }

    /// <summary>
    /// The sum of the loads, each asked once a minute, with a fridge's ripple and a seeded cooker each evening.
    /// </summary>
    public static TimeSeries Meter(int stepMinutes, params Func<double, double>[] loads)
    {
        var random = new Random(1);
        double[] cooksAt = [.. Enumerable.Range(0, Days).Select(day => 24 * day + 17 + 2 * random.NextDouble())];
        var kw = new float[Days * 1440];
        for (var minute = 0; minute < kw.Length; minute++)
        {
            var hour = minute / 60.0;
            var cooker = hour - cooksAt[minute / 1440] is > 0 and < 0.5 ? 1.4 : 0;
            kw[minute] = (float)(HouseholdKw + 0.04 * Math.Sign(Math.Sin(7 * hour)) + cooker + loads.Sum(load => load(hour)));
        }

        return new TimeSeries(Start, Duration.FromMinutes(1), kw).Resample(Duration.FromMinutes(stepMinutes));
    }

    private static TimeSeries Hourly(Func<double, double> value) =>
        new(Start, Duration.FromHours(1), Enumerable.Range(0, Days * 24 + 1).Select(hour => (float)value(hour)).ToArray());
}
