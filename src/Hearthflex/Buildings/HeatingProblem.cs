using Hearthflex.Series;
using Hearthflex.Thermal;

namespace Hearthflex.Buildings;

/// <summary>
/// A building over some quarter-hours, as the linear system of Georges et al. (2017), eq. 1, 3 and 7
/// (doi:10.1016/j.apenergy.2016.11.012).
/// </summary>
/// <param name="A">For each node, where one kelvin of it is a quarter-hour later.</param>
/// <param name="BySpaceKw">B: what a kW into the rooms adds; <paramref name="ByWaterKw"/> likewise for the tank.</param>
internal sealed record HeatingProblem(
    Instant Start, BuildingState Initial, BuildingState[] A, BuildingState BySpaceKw, BuildingState ByWaterKw, Quarter[] Quarters)
{
    public const double Hours = 0.25;

    public static readonly Duration Step = Duration.FromHours(Hours);

    // Ours: people's own heat as a mean over the day, and the share of their appliances' power that stays indoors.
    private const double PeopleKw = 0.15, IndoorShare = 0.8;

    private const int QuartersPerDay = 96;

    /// <summary>How far the rooms' limits lie from their setpoint.</summary>
    public double BandK { get; init; } = DailyLife.BandK;

    /// <summary>How far the household lets an offer pass those limits.</summary>
    public double MostSlackK { get; init; } = double.PositiveInfinity;

    /// <summary>Starts from the steady state of the first day's mean weather and setpoint.</summary>
    /// <param name="prices">One for each quarter-hour from <paramref name="start"/>.</param>
    /// <param name="groundC">The yearly mean outdoor temperature.</param>
    public static HeatingProblem Of(
        Building building, Climate climate, Instant start, IReadOnlyList<Price> prices, double groundC = 10)
    {
        var zone = building.Envelope.Network().Discretise(Hours);
        var tank = building.Tank ?? new Tank(100, MinC: 0, MaxC: 100);
        var water = tank.Network().Discretise(Hours);
        (DailyLife Life, LocalTime Time) LifeAt(Instant time)
        {
            var local = time.InZone(climate.Zone);
            var isWeekend = local.DayOfWeek >= IsoDayOfWeek.Saturday;
            return (isWeekend ? building.Weekend ?? building.Weekday : building.Weekday, local.TimeOfDay);
        }

        var driftK = building.MaxDriftK ?? double.PositiveInfinity;
        var bandK = Math.Min(DailyLife.BandK, driftK);
        var quarters = new Quarter[prices.Count];
        var disturbances = new Disturbance[prices.Count];
        for (var t = 0; t < quarters.Length; t++)
        {
            var middle = start + Step * t + Step / 2;
            var weather = climate.At(middle) is { IsKnown: true } known
                ? known
                : throw new InputException($"There is no weather for {middle}. Import weather or a forecast that covers it.");
            var (life, time) = LifeAt(middle);
            var (nextLife, nextTime) = LifeAt(middle + Step);
            var otherKw = DailyLife.At(life.OtherKw, time);
            var gainsKw = GainsKw(otherKw) + (building.ExtraGainsKw ?? 0);
            disturbances[t] = new Disturbance(weather.TemperatureC, weather.SunKwM2, gainsKw, groundC);
            var drawKw = building.Tank is null
                ? 0 : DailyLife.At(life.HotWaterLitresPerHour, time) * Tank.WaterKwhPerLitreK * (Tank.DrawnC - Tank.MainsC);

            ThermalState zoneAdded = default, waterAdded = default;
            zone.Step(ref zoneAdded, 0, disturbances[t]);
            water.Step(ref waterAdded, -drawKw, new Disturbance(Tank.AmbientC));

            // The instant between two quarter-hours belongs to both.
            var now = life.Comfort(time, bandK);
            var next = nextLife.Comfort(nextTime, bandK);
            var minC = Math.Max(now.MinC, next.MinC);
            quarters[t] = new Quarter(
                new BuildingState(zoneAdded[0], zoneAdded[1], zoneAdded[2], waterAdded[0]),
                building.HeatPump.Curve(weather.TemperatureC, building.HeatPump.SupplyC),
                building.Tank is null ? null : building.HeatPump.Curve(weather.TemperatureC, tank.MaxC),
                minC,
                Math.Max(now.MaxC, next.MaxC),
                tank.MinC,
                tank.MaxC,
                otherKw - building.SolarRoofKw * weather.SunKwM2,
                prices[t]);
        }

        var firstDay = disturbances[..Math.Min(QuartersPerDay, disturbances.Length)];
        var mean = new Disturbance(
            firstDay.Average(each => each.OutdoorC), firstDay.Average(each => each.SunKwM2), firstDay.Average(each => each.Gains),
            groundC);
        var airC = Math.Max(building.Weekday.SetpointC.Average(), quarters[0].AirMinC);
        var settled = building.Envelope.Network().HeldAt(airC, mean).State;
        BuildingState Column(int node) => new(zone.A[0, node], zone.A[1, node], zone.A[2, node], 0);
        var problem = new HeatingProblem(
            start,
            new BuildingState(airC, settled[1], settled[2], (tank.MinC + tank.MaxC) / 2),
            [Column(0), Column(1), Column(2), new(0, 0, 0, water.A[0, 0])],
            new BuildingState(zone.B[0], zone.B[1], zone.B[2], 0),
            new BuildingState(0, 0, 0, water.B[0]),
            quarters);
        return problem.WithRoomForTheSun() with { BandK = bandK, MostSlackK = driftK - bandK };
    }

    /// <summary>The heat of people and of their appliances.</summary>
    public static double GainsKw(double otherKw) => PeopleKw + IndoorShare * otherKw;

    /// <summary>The state a quarter-hour later if nothing were added.</summary>
    public BuildingState Decayed(BuildingState state) =>
        state.Air * A[0] + state.Wall * A[1] + state.Mass * A[2] + state.Tank * A[3];

    public BuildingState Next(BuildingState state, int quarter, Heating heating) =>
        Decayed(state) + Quarters[quarter].Disturbance + heating.SpaceKw * BySpaceKw + heating.WaterKw * ByWaterKw;

    /// <summary>The state at the end of each quarter-hour.</summary>
    public BuildingState[] States(IReadOnlyList<Heating> heating)
    {
        var states = new BuildingState[heating.Count];
        for (var t = 0; t < states.Length; t++)
        {
            states[t] = Next(t == 0 ? Initial : states[t - 1], t, heating[t]);
        }

        return states;
    }

    public HeatingProblem Slice(int from, int count, BuildingState initial) =>
        this with { Start = Start + Step * from, Initial = initial, Quarters = Quarters[from..(from + count)] };

    /// <summary>
    /// Nothing cools, so the upper limit gives way wherever sun and people alone lift a thriftily heated room above it. That room
    /// is warmed two hours ahead of each rise of the lower limit.
    /// </summary>
    private HeatingProblem WithRoomForTheSun()
    {
        var state = Initial;
        var quarters = new Quarter[Quarters.Length];
        for (var t = 0; t < quarters.Length; t++)
        {
            var wantedC = Quarters.Skip(t).Take(8).Max(quarter => quarter.AirMinC);
            var heatKw = Math.Clamp((wantedC - Next(state, t, default).Air) / BySpaceKw.Air, 0, Quarters[t].Space.Most.HeatKw);
            state = Next(state, t, new Heating(heatKw, 0));
            quarters[t] = Quarters[t] with { AirMaxC = Math.Max(Quarters[t].AirMaxC, state.Air + 0.5) };
        }

        return this with { Quarters = quarters };
    }
}
