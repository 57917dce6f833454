using Hearthflex.Thermal;

namespace Hearthflex.Buildings;

/// <summary>
/// The building that behaves like a thermal model. That knows only electric kW, so a usual heat pump is assumed to turn them into
/// heat.
/// </summary>
internal static class FittedBuilding
{
    // The ranges of a buildings file, so that every fitted building can be exported.
    private const double LeastKwhPerK = 0.01, LeastKPerKw = 0.02;

    /// <summary>A thermostat does not see the rest of the bill.</summary>
    private const double UsualOtherKw = 0.4;

    public static Building Of(string id, ThermalSeason heating, bool isResistive)
    {
        var pump = isResistive
            ? new HeatPump { RatedHeatKw = 1, RatedCop = 1, PartLoadFactor = 1, Output = [1, 0, 0], Efficiency = [1, 0, 0] }
            : new HeatPump { RatedHeatKw = 1 };
        var full = pump.Curve(heating.Rated.AtOutdoorC, pump.SupplyC).Full;
        var cop = full.HeatKw / full.PowerKw;
        var extraGainsKw = cop * heating.Parameters.OccupantGainKw.Mean - HeatingProblem.GainsKw(UsualOtherKw);
        var zone = Zone(heating, cop);
        var ratedHeatKw = heating.Rated.Kw / full.PowerKw;
        if (!heating.IsTrusted)
        {
            // On a heating curve the usual running power is far from the most, and a loss in doubt need not agree with it.
            // The cautious house's heat pump can therefore at least hold the setpoint in the coldest weather of the log.
            var coldestC = heating.Rated.FromC;
            var warmestC = heating.WeekdaySetpointC.Concat(heating.WeekendSetpointC).Max();
            var neededKw = (warmestC - coldestC) / zone.AirToOutdoorKPerKw - cop * heating.Parameters.OccupantGainKw.Mean;
            ratedHeatKw = Math.Max(ratedHeatKw, neededKw / pump.Curve(coldestC, pump.SupplyC).Full.HeatKw);
        }

        static DailyLife Day(double[] setpointC) =>
            new([.. setpointC.Select(celsius => Math.Round(2 * celsius) / 2)], [UsualOtherKw], [0]);
        return new Building
        {
            Id = id,
            Type = "fitted",
            Envelope = zone,
            HeatPump = pump with { RatedHeatKw = Math.Clamp(ratedHeatKw, 0.5, 200) },
            ExtraGainsKw = Math.Clamp(extraGainsKw, -10, 10),
            Weekday = Day(heating.WeekdaySetpointC),
            Weekend = Day(heating.WeekendSetpointC),
        };
    }

    /// <summary>The fitted network in kW of heat. All its loss is from the air; paths that it lacks are infinite.</summary>
    private static ZoneParameters Zone(ThermalSeason heating, double cop)
    {
        var fitted = heating.Coefficients;
        var lossKwPerK = cop * heating.Parameters.HeatTransferKwPerK.Mean;

        // Schedules keep rooms comfortable by this building, so a model in doubt gives only its loss, to the cautious house.
        var airKwhPerK = !heating.IsTrusted ? lossKwPerK * ThermalPrior.CautiousHours
            : fitted.Lags.Length > 0 ? cop * heating.Parameters.CapacityKwhPerK.Mean
            : cop * Telemetry.StepHours / (fitted.PerKw * heating.DriftMargin);
        var masses = TwoMasses(heating.IsTrusted ? fitted.Masses : [], airKwhPerK);
        return new ZoneParameters
        {
            AirKwhPerK = Math.Clamp(airKwhPerK, LeastKwhPerK, 200),
            WallKwhPerK = masses[0].KwhPerK,
            MassKwhPerK = masses[1].KwhPerK,
            AirToWallKPerKw = masses[0].KPerKw,
            AirToMassKPerKw = masses[1].KPerKw,
            AirToOutdoorKPerKw = Math.Clamp(1 / lossKwPerK, 0.1, ZoneParameters.MostKPerKw),
            WindowsKPerKw = double.PositiveInfinity,
            WallToOutdoorKPerKw = double.PositiveInfinity,
            SolarApertureM2 = Math.Clamp(cop * heating.Parameters.SolarGainKw.Mean, 0, 200),
        };
    }

    /// <summary>The optimiser has room for two masses, so those that hold most heat stay.</summary>
    private static (double KwhPerK, double KPerKw)[] TwoMasses(Mass[] fitted, double airKwhPerK)
    {
        (double KwhPerK, double KPerKw) Node(Mass mass)
        {
            var kwhPerK = airKwhPerK * mass.Coupling / mass.Rate;
            var kPerKw = Telemetry.StepHours / (airKwhPerK * mass.Coupling);
            return (Math.Clamp(kwhPerK, LeastKwhPerK, 1000), Math.Clamp(kPerKw, LeastKPerKw, ZoneParameters.MostKPerKw));
        }

        Mass[] largest = [.. fitted.Where(mass => mass.Coupling > 1e-6).OrderByDescending(mass => mass.Coupling / mass.Rate)];
        var absent = (LeastKwhPerK, double.PositiveInfinity);
        return largest switch
        {
            [] => [absent, absent],
            [var only] => [Node(only), absent],
            _ => [Node(largest[0]), Node(largest[1])],
        };
    }
}
