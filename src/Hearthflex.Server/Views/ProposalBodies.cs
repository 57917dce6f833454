using Hearthflex.Buildings;
using Hearthflex.Forecasting.Setpoints;
using Hearthflex.Optimization;
using Hearthflex.Planning;
using Hearthflex.Storage;
using Hearthflex.Workflows.Events;
using Hearthflex.Workflows.Offering;
using Hearthflex.Workflows.Thermal;

namespace Hearthflex.Server.Views;

/// <param name="ChangeK">How far setpoints move: warmer where homes cool, cooler where they heat.</param>
internal sealed record SetpointBody(
    string Start,
    double DurationMinutes,
    double ChangeK,
    double? TemperatureC = null,
    string? Group = null,
    IReadOnlyList<string>? Homes = null,
    string? Id = null,
    bool IgnoreDevices = false,
    bool Force = false)
{
    public SetpointEvent Parse()
    {
        var start = Wire.Time(Start, "start");
        var window = new Interval(start, start + Wire.Minutes(DurationMinutes, "durationMinutes"));
        return new SetpointEvent(new ShedRequest(window, ChangeK) { Obedience = ShedThermal.UsualObedience })
        {
            TemperatureC = TemperatureC,
            Group = Group,
            Homes = Homes,
            Id = Id,
            IgnoresDevices = IgnoreDevices,
            IsForced = Force,
        };
    }
}

/// <param name="Offers">The day, the product and the buildings, as they were given to find the offers.</param>
/// <param name="Start">A quarter-hour of that day: ISO 8601, with an offset.</param>
/// <param name="Kw">By default all that is offered.</param>
internal sealed record ActivationBody(
    OffersBody Offers, string Start, Direction Direction, double? Kw = null, bool IgnoreDevices = false, bool Force = false)
{
    public EventDetails Run(Store store, CancellationToken cancellation)
    {
        var product = new Product(Offers.Modulation, Offers.Delay, Offers.Payback, Offers.Epsilon);
        product.Check();
        var activation = new ActivateOffer(product, Wire.Time(Start, "start"), Direction)
        {
            WantedKw = Kw,
            IgnoresDevices = IgnoreDevices,
            IsForced = Force,
        };
        var zone = store.Settings.ZoneOrUtc;
        var day = LocalDate.FromDateOnly(Offers.Date);
        if (activation.Start.InZone(zone).Date != day)
        {
            throw new InputException($"The start is not on {day:uuuu-MM-dd}. Give a quarter-hour of the offers' day.");
        }

        var buildings = Offers.Buildings ?? FittedBuildings.Of(store, Offers.Group);
        if (buildings.Count == 0 || buildings.Contains(null) || buildings.DistinctBy(each => each.Id).Count() < buildings.Count)
        {
            throw new InputException("Give one building or more, each with its own id, or none for those of the thermal models.");
        }

        buildings.ToList().ForEach(BuildingCheck.Check);
        var request = new DayRequest(day, zone.Id, new Tariff(Offers.Tariff), Offers.TemperatureC);
        return activation.Run(store, Schedules.Run(store, buildings, request, SolverKind.Fast, null, cancellation));
    }
}
