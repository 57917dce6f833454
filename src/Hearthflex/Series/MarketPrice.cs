namespace Hearthflex.Series;

/// <summary>Wholesale prices for one period, in EUR/MWh; null where one is not known.</summary>
/// <param name="ImbalanceShort">What consuming more than was declared costs.</param>
/// <param name="ImbalanceLong">What consuming less earns.</param>
internal sealed record MarketPrice(
    Instant Time, Duration Length, double? DayAhead, double? ImbalanceShort = null, double? ImbalanceLong = null);
