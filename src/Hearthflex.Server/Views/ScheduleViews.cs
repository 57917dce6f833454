using Hearthflex.Buildings;
using Hearthflex.Optimization;

namespace Hearthflex.Server.Views;

/// <param name="Buildings">As in a buildings file; by default they are made from the thermal models.</param>
internal sealed record SchedulesBody(
    DateOnly Date,
    TariffKind Tariff = TariffKind.DayNight,
    double? TemperatureC = null,
    string? Group = null,
    IReadOnlyList<Building>? Buildings = null);

internal sealed record DiscomfortView(
    string Limit, DateTimeOffset First, DateTimeOffset Last, DateTimeOffset Worst, double WorstK);

internal sealed record ScheduledHomeView(
    string Home, string Type, double CostEur, double HeatPumpKwh, IReadOnlyList<DiscomfortView> Discomforts)
{
    public static ScheduledHomeView Of(DaySchedule home) => new(
        home.Building.Id, home.Building.Type, home.CostEur, home.HeatPumpKwh,
        [.. home.Discomforts().Select(
            each => new DiscomfortView(each.Limit, each.First.View(), each.Last.View(), each.Worst.View(), each.WorstK))]);
}

internal sealed record SchedulePeriodView(DateTimeOffset Start, double HeatPumpKw, double BuyEurMwh);

internal sealed record SchedulesResult(
    DateOnly Date, TariffKind Tariff, double CostEur, double HeatPumpKwh, IReadOnlyList<string> Warnings,
    IReadOnlyList<ScheduledHomeView> Homes, IReadOnlyList<SchedulePeriodView> Periods);
