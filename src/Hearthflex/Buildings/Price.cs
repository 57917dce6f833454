namespace Hearthflex.Buildings;

/// <summary>What a kWh costs to buy and earns when sold, in EUR/MWh.</summary>
internal readonly record struct Price(double BuyEurMwh, double SellEurMwh)
{
    public double CostEur(double netKw, double hours) => netKw * hours / 1000 * (netKw >= 0 ? BuyEurMwh : SellEurMwh);
}
