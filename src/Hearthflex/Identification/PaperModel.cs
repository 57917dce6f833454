using Hearthflex.Homes;

namespace Hearthflex.Identification;

/// <summary>The heat pump of Müller and Jansen (2018), section IV. Rates are per hour, temperatures outdoor °C.</summary>
/// <param name="LossSlope">a_l of eq. 14.</param>
/// <param name="LossIntercept">b_l of eq. 14.</param>
/// <param name="CurveSlope">a_c of eq. 16.</param>
/// <param name="CurveIntercept">b_c of eq. 16.</param>
/// <param name="ChargeScale">c_c of eq. 16.</param>
internal sealed record PaperModel(
    double RatedKw, double LossSlope, double LossIntercept, double CurveSlope, double CurveIntercept, double ChargeScale)
{
    /// <summary>Eq. 14.</summary>
    public double LossRate(double temperatureC) => Math.Max(0, LossSlope * temperatureC + LossIntercept);

    /// <summary>Eq. 16, with the lift held above 1 K so that it never reaches its pole.</summary>
    public double ChargeRate(double temperatureC)
    {
        var waterC = CurveSlope * temperatureC + CurveIntercept;
        return ChargeScale * (waterC + 273.15) / Math.Max(1, waterC - temperatureC);
    }

    /// <summary>Eq. 18.</summary>
    public double DutyCycle(double temperatureC) => Math.Clamp(LossRate(temperatureC) / ChargeRate(temperatureC), 0, 1);

    /// <summary>Eq. 21. A pause is capped at a day, as it grows without bound where losses vanish.</summary>
    public OperatingPoint At(double temperatureC) =>
        new(RatedKw * DutyCycle(temperatureC), RatedKw, Math.Min(24, 1 / LossRate(temperatureC)),
            RatedKw / ChargeRate(temperatureC));
}
