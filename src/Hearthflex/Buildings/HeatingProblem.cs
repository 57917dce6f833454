using Hearthflex.Series;

namespace Hearthflex.Buildings;

/// <summary>A building over some quarter-hours, as the linear system of Georges et al., eq. 1, 3 and 7.</summary>
/// <param name="Keep">For each node, where one kelvin of it is a quarter-hour later.</param>
/// <param name="BySpaceKw">What a kW into the rooms adds to the state; <paramref name="ByWaterKw"/> likewise for the tank.</param>
internal sealed record HeatingProblem(
    Instant Start, BuildingState Initial, BuildingState[] Keep, BuildingState BySpaceKw, BuildingState ByWaterKw, Quarter[] Quarters)
{
    public const double Hours = 0.25;

    public static readonly Duration Step = Duration.FromHours(Hours);

    private const double PeopleKw = 0.15;

    /// <summary>How far the rooms' limits lie from their setpoint.</summary>
    public double BandK { get; init; } = DailyLife.BandK;

    /// <summary>How far the household lets an offer pass those limits.</summary>
    public double MostSlackK { get; init; } = double.PositiveInfinity;

    /// <summary>Starts from the steady state of the first day's mean weather and setpoint.</summary>
    /// <param name="prices">One for each quarter-hour from <paramref name="start"/>.</param>
    /// <param name="groundC">The yearly mean outdoor temperature.</param>
    public static HeatingProblem Of(Building building, Climate climate, Instant start, IReadOnlyList<Price> prices, double groundC = 10)
    {
        var envelope = building.Envelope;
        var tank = building.Tank ?? new Tank(100, MinC: 0, MaxC: 100);
        var (keep, gain) = envelope.Discretise(Hours);
        var tankKeep = Math.Exp(-Hours * tank.LossWPerK / 1000 / (tank.Litres * Tank.WaterKwhPerLitreK));
        var tankGain = (1 - tankKeep) / (tank.LossWPerK / 1000);
        BuildingState Gained(double[] kw, double tankKw) => new(
            gain[0, 0] * kw[0] + gain[0, 1] * kw[1] + gain[0, 2] * kw[2],
            gain[1, 0] * kw[0] + gain[1, 1] * kw[1] + gain[1, 2] * kw[2],
            gain[2, 0] * kw[0] + gain[2, 1] * kw[1] + gain[2, 2] * kw[2],
            tankGain * tankKw);
        (DailyLife Life, LocalTime Time) LifeAt(Instant time)
        {
            var local = time.InZone(climate.Zone);
            var isWeekend = local.DayOfWeek >= IsoDayOfWeek.Saturday;
            return (isWeekend ? building.Weekend ?? building.Weekday : building.Weekday, local.TimeOfDay);
        }

        var driftK = building.MaxDriftK ?? double.PositiveInfinity;
        var bandK = Math.Min(DailyLife.BandK, driftK);
        var quarters = new Quarter[prices.Count];
        var meanKw = new double[3];
        var settling = Math.Min(96, prices.Count);
        for (var t = 0; t < quarters.Length; t++)
        {
            var middle = start + Step * t + Step / 2;
            var weather = climate.At(middle) is { IsKnown: true } known
                ? known
                : throw new InputException($"There is no weather for {middle}. Import weather or a forecast that covers it.");
            var (life, time) = LifeAt(middle);
            var (nextLife, nextTime) = LifeAt(middle + Step);
            var otherKw = DailyLife.At(life.OtherKw, time);
            var inputsKw =
                envelope.InputsKw(weather.TemperatureC, groundC, weather.SunKwM2, GainsKw(otherKw) + (building.ExtraGainsKw ?? 0));
            var drawKw = building.Tank is null
                ? 0 : DailyLife.At(life.HotWaterLitresPerHour, time) * Tank.WaterKwhPerLitreK * (Tank.DrawnC - Tank.MainsC);

            // The instant between two quarter-hours belongs to both.
            var (now, next) = (life.Comfort(time, bandK), nextLife.Comfort(nextTime, bandK));
            var minC = Math.Max(now.MinC, next.MinC);
            quarters[t] = new Quarter(
                Gained(inputsKw, tank.LossWPerK / 1000 * Tank.AmbientC - drawKw),
                building.HeatPump.Curve(weather.TemperatureC, building.HeatPump.SupplyC),
                building.Tank is null ? null : building.HeatPump.Curve(weather.TemperatureC, tank.MaxC),
                minC,
                Math.Max(now.MaxC, next.MaxC),
                tank.MinC,
                tank.MaxC,
                otherKw - building.SolarRoofKw * weather.SunKwM2,
                prices[t]);
            if (t < settling)
            {
                meanKw = [.. meanKw.Zip(inputsKw, (sum, kw) => sum + kw / settling)];
            }
        }

        var airC = Math.Max(building.Weekday.SetpointC.Average(), quarters[0].AirMinC);
        var conductances = envelope.ConductancesKwPerK();
        double Settled(int node) => (meanKw[node] - conductances[node, 0] * airC) / conductances[node, node];
        var problem = new HeatingProblem(
            start,
            new BuildingState(airC, Settled(1), Settled(2), (tank.MinC + tank.MaxC) / 2),
            [.. Enumerable.Range(0, 3).Select(node => new BuildingState(keep[0, node], keep[1, node], keep[2, node], 0)),
                new(0, 0, 0, tankKeep)],
            Gained([1, 0, 0], 0),
            Gained([0, 0, 0], 1),
            quarters);
        return problem.WithRoomForTheSun() with { BandK = bandK, MostSlackK = driftK - bandK };
    }

    /// <summary>The heat of people and of their appliances.</summary>
    public static double GainsKw(double otherKw) => PeopleKw + 0.8 * otherKw;

    /// <summary>The state a quarter-hour later if nothing were added.</summary>
    public BuildingState Decayed(BuildingState state) =>
        state.Air * Keep[0] + state.Wall * Keep[1] + state.Mass * Keep[2] + state.Tank * Keep[3];

    public BuildingState Next(BuildingState state, int quarter, Heating heating) =>
        Decayed(state) + Quarters[quarter].Push + heating.SpaceKw * BySpaceKw + heating.WaterKw * ByWaterKw;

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
