using Hearthflex.Homes;
using Hearthflex.Identification;
using Hearthflex.Series;

namespace Hearthflex.Forecasting;

/// <summary>All that a forecast needs of one home. Homes of one station share their climate.</summary>
internal sealed record ModelledHome(Home Home, HomeModel Model, Climate Climate)
{
    public Calibration Calibration { get; init; } = Calibration.None;

    /// <summary>What is left of its flexibility for the event at hand, as after frequent use.</summary>
    public double LoadFactor { get; init; } = 1;
}
