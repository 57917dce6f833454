using Hearthflex.Series;

namespace Hearthflex.Identification;

/// <summary>A model with the evidence behind it, which reports draw and the store does not keep.</summary>
/// <param name="Runs">When the appliance was found running, in order.</param>
/// <param name="FlexibleKw">The heating and cooling load separated from the meter; null for a rejected home.</param>
internal sealed record IdentifiedHome(HomeModel Model, IReadOnlyList<Interval> Runs, TimeSeries? FlexibleKw);
