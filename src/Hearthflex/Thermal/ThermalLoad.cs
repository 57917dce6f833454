using Hearthflex.Homes;
using Hearthflex.Identification;
using Hearthflex.Numerics;
using Hearthflex.Series;

namespace Hearthflex.Thermal;

/// <summary>One season of a thermal model as forecasts and plans see any home: a load, and a time to drift.</summary>
internal sealed class ThermalLoad
{
    /// <summary>No block exceeds this.</summary>
    private const double MostHours = 6;

    private readonly ThermalSeason _season;
    private readonly DriftCurve _drift;
    private readonly double _bandKwh, _usualC;

    public ThermalLoad(ThermalSeason season)
    {
        _season = season;
        _usualC = season.WeekdaySetpointC.Average();
        _drift = season.Coefficients.Network().Drift(MostHours);

        // At half duty, the appliance crosses the band with half its power to spare.
        var halfKw = season.Rated.Kw / 2;
        _bandKwh = halfKw * _drift.Hours(season.DeadBandK, halfKw);
    }

    public bool IsCooling => _season.Season == Season.Cooling;

    /// <inheritdoc cref="ThermalSeason.IsTrusted"/>
    public bool IsTrusted => _season.IsTrusted;

    public bool Modulates => _season.Rated.Modulates;

    /// <summary>The log shows a setpoint, which a command can then move.</summary>
    public bool HasSetpoints => _season.HasSetpoints;

    /// <summary>The capacity over the heat transfer, with their errors taken as independent.</summary>
    public Estimate TimeConstantHours
    {
        get
        {
            var capacity = _season.Parameters.CapacityKwhPerK;
            var transfer = _season.Parameters.HeatTransferKwPerK;
            var hours = capacity.Mean / transfer.Mean;
            var error = double.Hypot(capacity.Spread() / capacity.Mean, transfer.Spread() / transfer.Mean);
            return Estimate.Normal(hours, hours * error).AtLeast(0);
        }
    }

    /// <inheritdoc cref="ZoneCoefficients.Network"/>
    public ThermalNetwork Network() => _season.Coefficients.Network();

    /// <summary>The load that holds the usual setpoint of that hour.</summary>
    public OperatingPoint At(in Conditions conditions)
    {
        var setpointC = _season.SetpointC(conditions.Hour, conditions.IsWeekend);
        var holdingKw = _season.Coefficients.HoldingKw(
            setpointC, conditions.TemperatureC, conditions.SunKwM2, conditions.LastHoursSunKwM2, conditions.Hour);
        var ratedKw = _season.Rated.At(conditions.TemperatureC);
        return new OperatingPoint(Math.Min(ratedKw, Math.Max(0, holdingKw)), ratedKw, null, _bandKwh, IsCooling);
    }

    /// <summary>
    /// How long the room takes to drift that far once this load is withheld; six hours at most. A model in doubt gives way to
    /// the cautious house.
    /// </summary>
    public double MinutesToDrift(double driftK, double loadKw, double outdoorC)
    {
        var withheldKw = loadKw * _season.Coefficients.RelativeCop(outdoorC);
        return !(driftK > 0) ? 0
            : IsTrusted ? 60 * _drift.Hours(driftK, withheldKw * _season.DriftMargin)
            : 60 * Math.Min(MostHours, ThermalPrior.Cautious.HoursToDriftAtFirstRate(driftK, GapK(outdoorC)));
    }

    private double GapK(double outdoorC) =>
        Math.Max(1, IsCooling ? outdoorC - _usualC + ThermalPrior.SummerGainsK : _usualC - outdoorC);
}
