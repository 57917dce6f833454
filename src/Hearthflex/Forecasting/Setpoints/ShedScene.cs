using Hearthflex.Numerics;
using Hearthflex.Series;
using Hearthflex.Thermal;

namespace Hearthflex.Forecasting.Setpoints;

/// <summary>
/// One home on one day. The weather's first <see cref="WarmUp"/> steps only settle the room and are not counted.
/// </summary>
/// <param name="SteadySetpointC">Replaces the home's own profile.</param>
internal sealed record ShedScene(ThermalSeason Season, StepWeather[] Weather, double? SteadySetpointC = null)
{
    public const int WarmUp = Telemetry.StepsPerDay;

    private readonly ThermalNetwork _network = Season.Coefficients.Network();

    /// <summary>How far ahead the event's weather was forecast; 0 if it was observed.</summary>
    public double LeadHours { get; init; }

    /// <summary>
    /// The weather of so many steps and their warm-up. Where there is none, the last known holds, or else the first.
    /// </summary>
    public static StepWeather[] Sample(Climate climate, Instant start, int steps)
    {
        Instant[] times =
            [.. Enumerable.Range(-WarmUp, WarmUp + steps).Select(step => start + Telemetry.StepLength * (step + 0.5))];
        var known = times.Select(climate.At).First(conditions => conditions.IsKnown);
        return Array.ConvertAll(times, time =>
        {
            known = climate.At(time) is { IsKnown: true } now ? now : known;
            var local = time.InZone(climate.Zone);
            return new StepWeather(known.TemperatureC, known.SunKwM2, local.Hour, local.DayOfWeek >= IsoDayOfWeek.Saturday);
        });
    }

    /// <summary>Of a home's seasons, the one that needs more power in this weather.</summary>
    public static ThermalSeason SeasonOf(ThermalModel model, StepWeather weather) =>
        new[] { model.Heating, model.Cooling }.OfType<ThermalSeason>()
        .MaxBy(season => season.Coefficients.HoldingKw(
            season.SetpointC(weather.Hour, weather.IsWeekend), weather.OutdoorC, weather.SunKwM2, weather.SunKwM2,
            weather.Hour))!;

    /// <summary>How far a temperature lies outside the range in which the appliance was seen.</summary>
    public double UnseenK(double outdoorC) =>
        Math.Max(0, Math.Max(Season.Rated.FromC - outdoorC, outdoorC - Season.Rated.UntilC));

    public double SetpointC(int step) => SteadySetpointC ?? Season.SetpointC(At(step).Hour, At(step).IsWeekend);

    public ref readonly StepWeather At(int step) => ref Weather[WarmUp + step];

    /// <summary>
    /// The thermostat at step 0, in a random phase. Its band varies by a fifth too, or a night's rest would put all phases in
    /// step.
    /// </summary>
    public Thermostat Settled(SeededRandom random)
    {
        var first = Weather[0];
        var bandK = Season.DeadBandK * random.Between(0.8, 1.2);
        var indoorC = SetpointC(-WarmUp) + bandK * random.Between(-0.5, 0.5);
        var state = Season.Coefficients.Start(indoorC, first.OutdoorC, first.SunKwM2, first.Hour);
        var thermostat = new Thermostat(Season, _network, bandK, state, random.Happens(0.5));
        for (var step = -WarmUp; step < 0; step++)
        {
            thermostat.Step(SetpointC(step), At(step));
        }

        return thermostat;
    }
}
