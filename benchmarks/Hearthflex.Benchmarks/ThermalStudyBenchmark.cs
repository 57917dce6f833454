using Hearthflex.Forecasting.Setpoints;
using Hearthflex.Homes;
using Hearthflex.Identification;
using Hearthflex.Series;
using Hearthflex.Simulation;
using Hearthflex.Thermal;

namespace Hearthflex.Benchmarks;

/// <summary>The paper's grid for its number of homes, on rooms with all the lags and masses that a fit can give.</summary>
internal static class ThermalStudyBenchmark
{
    private const int Homes = 4297;

    public static void Speed()
    {
        var june = new Interval(Instant.FromUtc(2025, 6, 1, 0, 0), Instant.FromUtc(2025, 7, 1, 0, 0));
        var climate = new Climate(new WeatherMaker(1) { MeanTemperatureC = 29 }.Make(june), DateTimeZone.Utc);
        var random = new Random(1);
        List<ThermalHome> homes =
            [.. Enumerable.Range(0, Homes).Select(i => new ThermalHome(new Home($"h{i}"), Model(Season.Cooling, random), climate))];
        var cells = 0;
        Measure.Row(
            $"Study {Homes:N0} homes",
            () => cells = ThermalStudy.Run(homes, new LocalDate(2025, 6, 19), new LocalDate(2025, 6, 15)).Count,
            seconds => $"{cells} events, {1000 * seconds / cells:F0} ms each");

        // The study's events share their undisturbed days, which an event by itself cannot.
        var noon = Instant.FromUtc(2025, 6, 19, 12, 0);
        var request = new ShedRequest(new Interval(noon, noon + Duration.FromHours(2)), ChangeK: 2);
        Measure.Row("Baseline: one event by itself", () => ThermalShed.Run(homes, request), seconds => $"{1000 * seconds:F0} ms");
    }

    public static ThermalModel Model(Season season, Random random)
    {
        static double[] Same(double value, int count = 24) => [.. Enumerable.Repeat(value, count)];
        var (loss, cools) = (Telemetry.StepHours / (4 + 8 * random.NextDouble()), season == Season.Cooling);
        var room = new ZoneCoefficients(loss, Same((cools ? -4 : 4) * loss, ZoneCoefficients.PowerLags), 4 * loss, Same(2 * loss))
        {
            Lags = Same(0.002, ZoneCoefficients.MostLags),
            Masses = [new(0.02, 0.05), new(0.02, 0.01), new(0.01, 0.003)],
        };
        var profile = Same(cools ? 24 : 21);
        var model = new ThermalSeason(
            season, room, new RatedPower(3, 0, 0, -20, 40), 0.6, profile, profile, true, new(
                default, default, default, default), 90);
        return new ThermalModel(IdentificationMethod.Auto, season, cools ? null : model, cools ? model : null);
    }
}
