using Hearthflex.Homes;
using Hearthflex.Identification;
using Hearthflex.Series;

namespace Hearthflex.Forecasting;

/// <summary>All that a forecast needs of one home. Homes of one station share their climate.</summary>
internal sealed record ModelledHome(Home Home, HomeModel Model, Climate Climate);
