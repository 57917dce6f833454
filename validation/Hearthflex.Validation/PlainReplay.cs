using Hearthflex.Buildings;
using Hearthflex.Optimization;
using Hearthflex.Planning;
using Hearthflex.Series;

namespace Hearthflex.Validation;

/// <summary>
/// Plays a home's heating through the differential equations in Runge–Kutta steps, apart from the matrices and curves that the
/// solvers use. It takes from them only the first state, and the rooms' upper limit, which gives way to the sun.
/// </summary>
internal sealed class PlainReplay
{
    private const int Steps = 10;

    private readonly DaySchedule _home;
    private readonly (Conditions Weather, double OtherKw, double LitresPerHour, double SetpointC)[] _given;
    private readonly BuildingState[] _states;

    public PlainReplay(DaySchedule home, Climate climate)
    {
        _home = home;
        _given = [.. Enumerable.Range(0, home.Schedule.Heating.Length).Select(t =>
        {
            var middle = home.TimeAt(t) + Duration.FromMinutes(7.5);
            var local = middle.InZone(climate.Zone);
            var life = local.DayOfWeek >= IsoDayOfWeek.Saturday
                ? home.Building.Weekend ?? home.Building.Weekday : home.Building.Weekday;
            double Now(IReadOnlyList<double> values) => values[(60 * local.Hour + local.Minute) * values.Count / 1440];
            return (climate.At(middle), Now(life.OtherKw), Now(life.HotWaterLitresPerHour), Now(life.SetpointC));
        })];
        var state = home.Schedule.Problem.Initial;
        _states = [state, .. home.Schedule.Heating.Select((heating, t) => state = Next(state, t, heating))];
    }

    /// <summary>By how much the schedule misses each rule in each quarter-hour: 0 or less where it keeps it.</summary>
    public IEnumerable<(string Rule, double Residual)> Schedule() =>
        _home.Schedule.Heating.SelectMany((heating, t) => Machine(t, heating).Concat(
    [
        ("Temperatures as stated, K", Distance(_states[t + 1], _home.Schedule.States[t])),
        ("Power as stated, kW", Math.Abs(PowerKw(t, heating) - _home.Schedule.PowerKw(t))),
        ("Rooms within limits, K", AirOutsideK(t, _states[t + 1])),
        ("Tank within limits, K", TankOutsideK(_states[t + 1])),
    ]));

    public List<(string Rule, double Residual)> Offer(Offer offer)
    {
        var service = offer.Product;
        var state = _states[offer.Quarter];
        var misses = new List<(string, double)>();
        foreach (var (i, heating) in offer.Modulation.Heating.Index())
        {
            var t = offer.Quarter + i;
            var deviationKw = PowerKw(t, heating) - PowerKw(t, _home.Schedule.Heating[t]);
            state = Next(state, t, heating);
            misses.AddRange(Machine(t, heating));
            misses.Add(("Power as stated, kW", Math.Abs(deviationKw - offer.Modulation.DeviationKw[i])));
            misses.Add(("Rooms within limits, K",
                AirOutsideK(t, state) - Math.Max(service.ComfortSlackK, AirOutsideK(t, _states[t + 1]))));
            misses.Add(
                ("Tank within limits, K", TankOutsideK(state) - Math.Max(service.ComfortSlackK, TankOutsideK(_states[t + 1]))));
            if (i < service.Modulation)
            {
                misses.Add(("Amplitude delivered, kW",
                    offer.AmplitudeKw - (offer.Direction == Direction.Increase ? deviationKw : -deviationKw)));
            }
            else if (i < service.Modulation + service.Delay)
            {
                misses.Add(("No deviation in the delay, kW", Math.Abs(deviationKw)));
            }
        }

        misses.Add(
            ("Final state within σ, K", Distance(state, _states[offer.Quarter + service.Quarters]) - service.FinalToleranceK));
        return misses;
    }

    private static double Distance(BuildingState a, BuildingState b) =>
        Enumerable.Range(0, BuildingState.Count).Max(node => Math.Abs(a[node] - b[node]));

    private double AirOutsideK(int t, BuildingState state) =>
        Math.Max(_given[t].SetpointC - 1 - state.Air, state.Air - _home.Schedule.Problem.Quarters[t].AirMaxC);

    private double TankOutsideK(BuildingState state) =>
        Math.Max(_home.Building.Tank!.MinC - state.Tank, state.Tank - _home.Building.Tank.MaxC);

    private (string, double)[] Machine(int t, Heating heating) =>
    [
        ("One mode at a time, kW", Math.Max(Math.Abs(heating.SpaceKw * heating.WaterKw), -Math.Min(heating.SpaceKw, heating.WaterKw))),
        ("Within the heat pump's output, kW",
            heating.SpaceKw + heating.WaterKw - FullLoad(t, heating).HeatKw - _home.Building.HeatPump.BackupKw),
    ];

    // Eq. 5.
    private (double HeatKw, double PowerKw) FullLoad(int t, Heating heating)
    {
        var pump = _home.Building.HeatPump;
        double outdoorC = _given[t].Weather.TemperatureC, supplyC =
            heating.WaterKw > 0 ? _home.Building.Tank!.MaxC : pump.SupplyC;
        var heatKw = pump.RatedHeatKw * (pump.Output[0] + pump.Output[1] * (outdoorC - 7) + pump.Output[2] * (supplyC - 35));
        var ratio = (outdoorC + 273.15) / (supplyC + 273.15) - 280.15 / 308.15;
        return (heatKw, heatKw / Math.Clamp(
            pump.RatedCop / (pump.Efficiency[0] + ratio * (pump.Efficiency[1] + ratio * pump.Efficiency[2])), 1, 10));
    }

    // Eq. 6, and the backup heater.
    private double PowerKw(int t, Heating heating)
    {
        var full = FullLoad(t, heating);
        var heatKw = heating.SpaceKw + heating.WaterKw;
        var factor = _home.Building.HeatPump.PartLoadFactor;
        var load = Math.Min(1, heatKw / full.HeatKw);
        return full.PowerKw * (load <= 0.3 ? factor * load : 1 - (1 - load) * (1 - 0.3 * factor) / 0.7)
            + Math.Max(0, heatKw - full.HeatKw);
    }

    private BuildingState Next(BuildingState x, int t, Heating heating)
    {
        const double H = 0.25 / Steps;
        for (var step = 0; step < Steps; step++)
        {
            var first = Slope(x, t, heating);
            var second = Slope(x + H / 2 * first, t, heating);
            var third = Slope(x + H / 2 * second, t, heating);
            x += H / 6 * (first + 2 * second + 2 * third + Slope(x + H * third, t, heating));
        }

        return x;
    }

    private BuildingState Slope(BuildingState x, int t, Heating heating)
    {
        var house = _home.Building.Envelope;
        var tank = _home.Building.Tank!;
        var given = _given[t];
        double outdoorC = given.Weather.TemperatureC, sunKw = house.SolarApertureM2 * given.Weather.SunKwM2,
            gainsKw = 0.15 + 0.8 * given.OtherKw;
        double toWallKw = (x.Air - x.Wall) / house.AirToWallKPerKw, toMassKw = (x.Air - x.Mass) / house.AirToMassKPerKw;
        var lostKw = (x.Air - outdoorC) / house.AirToOutdoorKPerKw + ((x.Air - outdoorC) / house.WindowsKPerKw ?? 0);
        var radiantKPerHour = (0.9 * sunKw + gainsKw / 2) / (house.WallKwhPerK + house.MassKwhPerK);
        return new BuildingState(
            (heating.SpaceKw + 0.1 * sunKw + gainsKw / 2 - lostKw - toWallKw - toMassKw) / house.AirKwhPerK,
            radiantKPerHour + (toWallKw - (x.Wall - outdoorC) / house.WallToOutdoorKPerKw) / house.WallKwhPerK,
            radiantKPerHour + (toMassKw - ((x.Mass - 10) / house.FloorToGroundKPerKw ?? 0)) / house.MassKwhPerK,
            ((heating.WaterKw - tank.LossWPerK * (x.Tank - 18) / 1000) * 3600 / 4.186 - given.LitresPerHour * (45 - 10)) / tank.Litres);
    }
}
