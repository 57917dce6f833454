using Hearthflex.Identification;
using Hearthflex.Numerics;
using MathNet.Numerics.Distributions;
using MathNet.Numerics.Statistics;

namespace Hearthflex.Thermal;

/// <summary>Reads a room's coefficients as physical quantities.</summary>
internal static class Physics
{
    /// <summary>
    /// The intervals are a jackknife's, from rooms each fitted without one fold of the days, with an allowance for the error
    /// that all folds share.
    /// </summary>
    public static ThermalParameters Parameters(ZoneCoefficients room, ZoneCoefficients[] resampled, Season season)
    {
        var means = Of(room, season);
        var folds = resampled.Length;
        if (folds == 0)
        {
            return new(Estimate.Normal(means[0], 0), Estimate.Normal(means[1], 0), Estimate.Normal(means[2], 0),
                Estimate.Normal(means[3], 0));
        }

        var others = Array.ConvertAll(resampled, other => Of(other, season));
        var widening = Math.Sqrt(folds - 1) * StudentT.InvCDF(0, 1, folds - 1, 0.9) / Estimate.Z90;
        Estimate Value(int i, double allowance) =>
            Estimate.Normal(
                means[i], double.Hypot(widening * others.Select(other => other[i]).PopulationStandardDeviation(), allowance));

        // The constant gain absorbs the error of the heat transfer at the usual difference in temperature.
        var lossKwPerK = 0.02 * means[0];
        var gainKw = double.Hypot(0.05 * means[1], lossKwPerK * (21 - room.UsualOutdoorC));
        return new(Value(0, lossKwPerK).AtLeast(0), Value(1, gainKw), Value(2, 0.05 * means[2]).AtLeast(0),
            Value(3, 0.05 * means[3]).AtLeast(0));
    }

    /// <summary>The four of <see cref="ThermalParameters"/>, in its order.</summary>
    private static double[] Of(ZoneCoefficients room, Season season)
    {
        var perKw = room.PerKw * (season == Season.Heating ? 1 : -1);

        // Summing the model over a move from one steady temperature to another leaves this much stored heat.
        var stored = 1 + room.Lags.Select((lag, i) => lag * (i + 1)).Sum() + room.Masses.Sum(mass => mass.Coupling / mass.Rate);
        var heatTransferKwPerK = room.Loss / perKw;
        var occupantGainKw = room.Gain.Average() / perKw;
        var solarGainKw = (room.Sun + room.StoredSun) / perKw;
        var capacityKwhPerK = stored * Telemetry.StepHours / perKw;
        return [heatTransferKwPerK, occupantGainKw, solarGainKw, capacityKwhPerK];
    }

    /// <summary>Why the room makes no physical sense; null if it does.</summary>
    public static string? Objection(ZoneCoefficients room, Season season)
    {
        if (!(room.PerKw * (season == Season.Heating ? 1 : -1) > 1e-4))
        {
            return $"the room does not get {(season == Season.Heating ? "warmer" : "cooler")} when the appliance runs; "
                + "check the log's mode, and that power and temperature are of the same home and clock";
        }

        if (!(room.Loss > 0))
        {
            return "the room does not follow the outdoor temperature; check the home's weather station";
        }

        var network = room.Network();
        var disturbed = new ThermalState { AirC = 1 };
        for (var i = 0; i < 2 * Telemetry.StepsPerDay; i++)
        {
            network.Step(ref disturbed, 0, default);
        }

        return Math.Abs(disturbed.AirC) < 1
            ? null : "the fitted room never settles after a disturbance; import a longer log";
    }
}
