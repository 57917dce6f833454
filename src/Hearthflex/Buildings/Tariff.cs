namespace Hearthflex.Buildings;

internal enum TariffKind
{
    DayNight,
    Flat,
    Dynamic,
}

/// <summary>What a household pays and earns, in EUR/MWh. The defaults are ours.</summary>
/// <param name="Buy">The flat price, the day price, or what a dynamic tariff adds to the day-ahead price.</param>
/// <param name="Night">The price from 22:00 to 07:00 and at weekends.</param>
/// <param name="Sell">A dynamic tariff sells at the day-ahead price unless this is given.</param>
internal sealed record Tariff(
    TariffKind Kind = TariffKind.DayNight, double? Buy = null, double? Night = null, double? Sell = null)
{
    public Price At(Instant time, DateTimeZone zone, Func<Instant, double> dayAhead)
    {
        var local = time.InZone(zone);
        var isDay = local.Hour is >= 7 and < 22 && local.DayOfWeek < IsoDayOfWeek.Saturday;
        return Kind switch
        {
            TariffKind.Flat => new(Buy ?? 250, Sell ?? 50),
            TariffKind.DayNight => new(isDay ? Buy ?? 290 : Night ?? 190, Sell ?? 50),
            _ => new(dayAhead(time) + (Buy ?? 150), Sell ?? dayAhead(time)),
        };
    }
}
