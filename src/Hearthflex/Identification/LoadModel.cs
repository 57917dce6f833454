using Hearthflex.Homes;
using Hearthflex.Series;

namespace Hearthflex.Identification;

/// <summary>A home's heating and cooling load as a function of weather and time of day.</summary>
/// <param name="HotWaterKw">By local hour, what the appliance draws whatever the weather; empty if that is not known.</param>
internal sealed record LoadModel(SeasonModel? Heating, SeasonModel? Cooling, IReadOnlyList<float> HotWaterKw)
{
    public OperatingPoint At(in Conditions conditions)
    {
        var heating = Heating?.At(conditions);
        var cooling = Cooling?.At(conditions);
        var main = (cooling?.ExpectedKw > heating?.ExpectedKw ? cooling : heating ?? cooling) ?? default;
        var expectedKw =
            (heating?.ExpectedKw ?? 0) + (cooling?.ExpectedKw ?? 0) + (HotWaterKw.Count > 0 ? HotWaterKw[conditions.Hour] : 0);
        return main with { ExpectedKw = expectedKw, RunningKw = Math.Max(main.RunningKw, expectedKw) };
    }
}
