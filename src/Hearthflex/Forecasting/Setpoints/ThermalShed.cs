using Hearthflex.Numerics;
using Hearthflex.Planning;
using Hearthflex.Series;
using Hearthflex.Thermal;

namespace Hearthflex.Forecasting.Setpoints;

/// <summary>
/// Homes under their own thermostats, with and without a setpoint change: Kara et al. (2014), section 4
/// (doi:10.1145/2674061.2674082).
/// </summary>
internal static class ThermalShed
{
    private const int Chunk = 64, EnoughRuns = 8000;

    /// <summary>
    /// Homes that opted out, are not enrolled or are in their quiet hours are left out. Limits on drift are not applied.
    /// </summary>
    public static ShedResult Run(IReadOnlyList<ThermalHome> homes, ShedRequest request)
    {
        request.Check();
        var window = request.Window;
        var zone = homes.Count > 0 ? homes[0].Climate.Zone : DateTimeZone.Utc;
        var available =
            homes.Where(home => home.Home.IsAvailable(new Interval(request.FirstCommand, window.End), home.Climate.Zone))
                .ToList();
        var day = window.Start.InZone(zone).Date;
        var from = Instant.Min(request.FirstCommand, zone.AtStartOfDay(day).ToInstant());
        var until = Instant.Max(window.End + FlexEvent.Recovery, zone.AtStartOfDay(day.PlusDays(1)).ToInstant());
        var start = window.Start - Telemetry.StepLength * Math.Ceiling((window.Start - from) / Telemetry.StepLength);
        var steps = (int)Math.Ceiling((until - start) / Telemetry.StepLength);

        var weather = Weather(available, window, start, steps);
        var middle = ShedScene.WarmUp + (int)((window.Start + window.Duration / 2 - start) / Telemetry.StepLength);
        var scenes = available.ConvertAll(home =>
            new ShedScene(ShedScene.SeasonOf(home.Model, weather[home.Climate][middle]), weather[home.Climate])
            {
                LeadHours = home.Climate.At(window.Start + window.Duration / 2).LeadHours,
            });
        var unseen = scenes.Count(scene => scene.UnseenK(scene.Weather[middle].OutdoorC) > 1);
        return Play(scenes, [request], start, steps)[0].Result(
            new HomeCounts(scenes.Count, 0, homes.Count - scenes.Count, 0, unseen, thermal: scenes.Count),
            scenes.Select(scene => scene.Weather[middle].OutdoorC).DefaultIfEmpty(double.NaN).Average());
    }

    /// <summary>Each station's weather, which must cover <paramref name="window"/>.</summary>
    public static Dictionary<Climate, StepWeather[]> Weather(
        IEnumerable<ThermalHome> homes, Interval window, Instant start, int steps) =>
        homes.DistinctBy(home => home.Climate).ToDictionary(home => home.Climate, home => home.Climate.Covers(window)
            ? ShedScene.Sample(home.Climate, start, steps)
            : throw new InputException(
                ProblemCode.NoWeather,
                $"The weather of home '{home.Home.Id}' does not cover {window.Start} to {window.End}. "
                + $"Import weather for that time."));

    /// <summary>
    /// Every request branches from the same undisturbed days. Sums are taken in order, so threads do not change them.
    /// </summary>
    public static ShedTally[] Play(IReadOnlyList<ShedScene> scenes, IReadOnlyList<ShedRequest> requests, Instant start, int steps)
    {
        var phases = Math.Clamp(EnoughRuns / Math.Max(1, scenes.Count), 4, 200);
        ShedTally[] Empty() => [.. requests.Select(request => new ShedTally(request, start, steps, phases))];
        ShedTally[] PlayChunk((int Index, ShedScene Scene)[] chunk)
        {
            var tallies = Empty();
            var quiet = new Thermostat[steps + 1];
            var quietKw = new double[steps];
            foreach (var (home, scene) in chunk)
            {
                for (var phase = 0; phase < phases; phase++)
                {
                    var thermostat = scene.Settled(new SeededRandom(requests[0].Seed, Chance.ThermostatPhase, home, phase));
                    quiet[0] = thermostat;
                    for (var step = 0; step < steps; step++)
                    {
                        quietKw[step] = thermostat.Step(scene.SetpointC(step), scene.At(step));
                        quiet[step + 1] = thermostat;
                    }

                    foreach (var tally in tallies)
                    {
                        tally.AddPhase(scene, quiet, quietKw, new SeededRandom(requests[0].Seed, Chance.Command, home, phase));
                    }
                }

                Array.ForEach(tallies, tally => tally.CloseHome(scene));
            }

            return tallies;
        }

        return scenes.Index().Chunk(Chunk).ToArray().AsParallel().AsOrdered().Select(PlayChunk).AsSequential()
            .Aggregate(Empty(), (totals, part) => [.. totals.Zip(part, (total, more) => total.Add(more))]);
    }
}
