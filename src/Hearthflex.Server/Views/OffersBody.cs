using Hearthflex.Buildings;

namespace Hearthflex.Server.Views;

/// <param name="Buildings">As in a buildings file; by default they are made from the thermal models.</param>
internal sealed record OffersBody(
    DateOnly Date,
    int Modulation = 1,
    int Delay = 0,
    int Payback = 5,
    double Epsilon = 0.5,
    TariffKind Tariff = TariffKind.DayNight,
    double? TemperatureC = null,
    string? Group = null,
    IReadOnlyList<Building>? Buildings = null);

internal sealed record AuditView(long Number, DateTimeOffset Time, string Who, string What, string Outcome);
