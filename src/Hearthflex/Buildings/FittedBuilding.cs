using Hearthflex.Thermal;

namespace Hearthflex.Buildings;

/// <summary>
/// The building that behaves like a thermal model. That knows only electric kW, so a usual heat pump is assumed to turn them into
/// heat.
/// </summary>
internal static class FittedBuilding
{
    /// <summary>Stands for a path that the model does not have.</summary>
    private const double OpenKPerKw = 1e4;

    /// <summary>A thermostat does not see the rest of the bill.</summary>
    private const double UsualOtherKw = 0.4;

    public static Building Of(string id, ThermalSeason heating, bool isResistive)
    {
        var pump = isResistive
            ? new HeatPump { RatedHeatKw = 1, RatedCop = 1, PartLoadFactor = 1, Output = [1, 0, 0], Efficiency = [1, 0, 0] }
            : new HeatPump { RatedHeatKw = 1 };
        var room = heating.Room;
        var full = pump.Curve(heating.Rated.AtOutdoorC, pump.SupplyC).Full;
        var cop = full.HeatKw / full.PowerKw;
        var airKwhPerK = cop * (room.Lags.Length > 0 ? heating.Parameters.CapacityKwhPerK.Mean : Room.StepHours / room.Power.Sum());
        (double KwhPerK, double KPerKw) Node(Mass mass) => mass.Coupling > 1e-6
            ? (Math.Clamp(airKwhPerK * mass.Coupling / mass.Rate, 0.01, 1000),
                Math.Clamp(Room.StepHours / (airKwhPerK * mass.Coupling), 0.02, OpenKPerKw))
            : (0.01, OpenKPerKw);

        // The network has room for two masses, so the two that hold most heat stay.
        var nodes = room.Masses.Select(Node).OrderByDescending(node => node.KwhPerK).Append(Node(default)).Append(Node(default))
            .ToList();
        var lossKPerKw = 1 / (cop * heating.Parameters.HeatTransferKwPerK.Mean);
        DailyLife Day(double[] setpointC) => new(
            [.. setpointC.Select(celsius => Math.Round(2 * celsius) / 2)], [UsualOtherKw], [0]);
        return new Building
        {
            Id = id,
            Type = "fitted",
            Envelope = new Envelope
            {
                AirKwhPerK = Math.Clamp(airKwhPerK, 0.01, 200),
                WallKwhPerK = nodes[0].KwhPerK,
                MassKwhPerK = nodes[1].KwhPerK,
                AirToOutdoorKPerKw = Math.Clamp(lossKPerKw, 0.1, OpenKPerKw),
                AirToWallKPerKw = nodes[0].KPerKw,
                WallToOutdoorKPerKw = OpenKPerKw,
                AirToMassKPerKw = nodes[1].KPerKw,
                WindowsKPerKw = OpenKPerKw,
                SolarApertureM2 = Math.Clamp(cop * heating.Parameters.SolarGainKw.Mean, 0, 200),
            },
            HeatPump = pump with { RatedHeatKw = Math.Clamp(heating.Rated.Kw / full.PowerKw, 0.5, 200) },
            ExtraGainsKw = Math.Clamp(cop * heating.Parameters.OccupantGainKw.Mean - HeatingProblem.GainsKw(UsualOtherKw), -10, 10),
            Weekday = Day(heating.WeekdaySetpointC),
            Weekend = Day(heating.WeekendSetpointC),
        };
    }
}
