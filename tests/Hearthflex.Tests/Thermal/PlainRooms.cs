using Hearthflex.Homes;
using Hearthflex.Identification;
using Hearthflex.Series;
using Hearthflex.Thermal;

namespace Hearthflex.Tests.Thermal;

/// <summary>
/// First-order rooms, which have closed forms: a time constant of 10 hours, 0.1 kW/K, a 3 kW appliance and a band of 0.5 K.
/// </summary>
internal static class PlainRooms
{
    public static double SetpointC(Season season) => season == Season.Cooling ? 24 : 20;

    public static ThermalModel Model(Season season)
    {
        const double Loss = Telemetry.StepHours / 10;
        var room = new ZoneCoefficients(Loss, [(season == Season.Cooling ? -Loss : Loss) / 0.1], 0, new double[24]);
        double[] profile = [.. Enumerable.Repeat(SetpointC(season), 24)];
        var model = new ThermalSeason(
            season, room, new RatedPower(3, 0, 0, -30, 45), 0.5, profile, profile, true, new(
                default, default, default, default), 30);
        return new ThermalModel(
            IdentificationMethod.Auto, season, season == Season.Heating ? model : null, season == Season.Cooling ? model : null);
    }

    public static List<ThermalHome> Homes(int count, Season season, Climate climate) =>
        [.. Enumerable.Range(0, count).Select(i => new ThermalHome(new Home($"t{i}"), Model(season), climate))];
}
