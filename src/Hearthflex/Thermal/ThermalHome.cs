using Hearthflex.Homes;
using Hearthflex.Series;

namespace Hearthflex.Thermal;

/// <summary>A home with a thermal model. Homes of one station share their climate.</summary>
internal sealed record ThermalHome(Home Home, ThermalModel Model, Climate Climate);
