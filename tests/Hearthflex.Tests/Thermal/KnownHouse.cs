using Hearthflex.Series;
using Hearthflex.Thermal;

namespace Hearthflex.Tests.Thermal;

/// <summary>
/// Air and one mass under an on-off thermostat, stepped every 20 s and logged in whole °F. Heat is in electric kW.
/// </summary>
internal static class KnownHouse
{
    public const double LossKwPerK = 0.12, AirKwhPerK = 0.35, MassKwhPerK = 1.2, SolarKw = 0.6, OccupantKw = 0.2, RatedKw = 4,
        DeadBandK = 1.2;
    public static readonly Instant Start = Instant.FromUtc(2024, 1, 1, 0, 0);

    /// <summary>The setpoint is eased by 2.5 K from 09:00 to 17:00 on weekdays.</summary>
    public static (ThermostatLog Log, Climate Climate) Run(int days, Func<int, bool> heatsOnDay, int seed = 1)
    {
        const double Hours = 1 / 180.0, CouplingKwPerK = 1;
        var random = new Random(seed);
        double[] warmth = [.. Enumerable.Range(0, days + 2).Select(_ => 8 * random.NextDouble())];
        double[] clearness = [.. warmth.Select(_ => random.NextDouble())];
        TimeSeries Hourly(Func<int, double> value) =>
            new(Start, Duration.FromHours(1), Enumerable.Range(0, days * 24 + 1).Select(hour => (float)value(hour)).ToArray());
        var climate = new Climate(new Weather(
            Hourly(h => (heatsOnDay(h / 24) ? -2 : 27) + double.Lerp(warmth[h / 24], warmth[h / 24 + 1], h % 24 / 24.0)
                + 4 * Math.Sin((h - 9) * Math.Tau / 24)),
            Hourly(h => Math.Max(0, 900 * clearness[h / 24] * Math.Sin((h - 6) * Math.Tau / 24)))), DateTimeZone.Utc);

        float[] indoor = new float[days * 288], setpoint = new float[indoor.Length], kw = new float[indoor.Length];
        var modes = new ThermostatMode[indoor.Length];
        var (airC, massC, unknownKw, isOn) = (22.0, 22.0, 0.0, false);
        for (var i = 0; i < indoor.Length; i++)
        {
            var (sign, weather) = (heatsOnDay(i / 288) ? 1 : -1, climate.At(Start + Telemetry.StepLength * (i + 0.5)));
            modes[i] = sign > 0 ? ThermostatMode.Heat : ThermostatMode.Cool;
            setpoint[i] = 22 - (i / 288 % 7 < 5 && weather.Hour is >= 9 and < 17 ? sign * 2.5f : 0);
            indoor[i] = (float)(Math.Round(airC * 1.8) / 1.8);
            unknownKw = 0.95 * unknownKw + 0.1 * (random.NextDouble() - 0.5);
            var cop = sign > 0 ? 1 : 1 - 0.015 * (weather.TemperatureC - 32);
            for (var tick = 0; tick < 15; tick++)
            {
                isOn = sign * (setpoint[i] - airC) > (isOn ? -DeadBandK : DeadBandK) / 2;
                var (power, toMass) = (isOn ? RatedKw : 0, CouplingKwPerK * (airC - massC));
                var gains = LossKwPerK * (weather.TemperatureC - airC) + SolarKw * weather.SunKwM2 + OccupantKw + unknownKw;
                airC += Hours * (gains + sign * cop * power - toMass) / AirKwhPerK;
                massC += Hours * toMass / MassKwhPerK;
                kw[i] += (float)power / 15;
            }
        }

        TimeSeries Series(float[] values) => new(Start, Telemetry.StepLength, values);
        return (new ThermostatLog("known", Series(indoor), modes) { SetpointC = Series(setpoint), HvacKw = Series(kw) }, climate);
    }
}
