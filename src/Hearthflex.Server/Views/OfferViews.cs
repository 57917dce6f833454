using Hearthflex.Buildings;
using Hearthflex.Workflows.Offering;

namespace Hearthflex.Server.Views;

internal enum BuildingSource
{
    ThermalModels,
    Given,
    Examples,
}

/// <summary>What was asked for, with the number of buildings in place of the buildings.</summary>
internal sealed record OffersRequest(
    DateOnly Date, int Modulation, int Delay, int Payback, double Epsilon, TariffKind Tariff, double? TemperatureC, string? Group,
    BuildingSource Source, int Homes);

internal sealed record OfferPeriodView(
    DateTimeOffset Start, double BaselineKw, double IncreaseKw, double DecreaseKw, double IncreaseObjective,
    double DecreaseObjective,
    TotalOffer Increase, TotalOffer Decrease)
{
    public static OfferPeriodView Of(OfferPeriod period) => new(
        period.Start.View(), period.BaselineKw, period.IncreaseKw, period.DecreaseKw, period.IncreaseObjective,
        period.DecreaseObjective, period.Increase, period.Decrease);

    public OfferPeriod Period() => new(
        Instant.FromDateTimeOffset(Start), BaselineKw, IncreaseKw, DecreaseKw, IncreaseObjective, DecreaseObjective, Increase,
        Decrease);
}

internal sealed record OffersResult(
    IReadOnlyList<string> Warnings, IReadOnlyList<OfferPeriodView> Periods, OffersRequest Request);
