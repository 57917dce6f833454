using Hearthflex.Thermal;

namespace Hearthflex.Buildings;

/// <summary>A fully mixed hot-water tank, kept between the hygienic and the heat pump's limit.</summary>
internal sealed record Tank(double Litres, double LossWPerK = 1.8, double MinC = 50, double MaxC = 65)
{
    public const double WaterKwhPerLitreK = 4.186 / 3600, MainsC = 10, DrawnC = 45, AmbientC = 18;

    /// <summary>Its surroundings take the place of the outdoors.</summary>
    public ThermalNetwork Network()
    {
        var lossKwPerK = LossWPerK / 1000;
        return ThermalNetwork.OneNode(lossKwPerK, Litres * WaterKwhPerLitreK / lossKwPerK);
    }
}
