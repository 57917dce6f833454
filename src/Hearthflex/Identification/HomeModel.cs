using Hearthflex.Numerics;
using Hearthflex.Series;
using Hearthflex.Thermal;

namespace Hearthflex.Identification;

internal enum IdentificationMethod
{
    Auto,
    Paper,
}

internal enum HomeStatus
{
    Identified,
    NoFlexibleLoad,
    InsufficientData,
}

/// <summary>What a home's meter, and its thermostat if it has a log, say about its heating and cooling.</summary>
/// <param name="Reason">Why the home was rejected or, if it was identified, how: in plain words.</param>
/// <param name="Zone">The time zone that the model's hours of day are in.</param>
internal sealed record HomeModel(string Home, IdentificationMethod Method, HomeStatus Status, string Reason, string Zone)
{
    /// <summary>What the appliance draws while it runs.</summary>
    public Estimate? RunningKw { get; init; }

    public FitQuality? Quality { get; init; }

    /// <summary>The model, where <see cref="Method"/> is auto and the home was identified.</summary>
    public LoadModel? Load { get; init; }

    /// <summary>The model, where <see cref="Method"/> is paper and the home was identified.</summary>
    public PaperModel? Paper { get; init; }

    /// <summary>The seasons of its thermal model. The store keeps that apart: see <see cref="With"/>.</summary>
    public ThermalLoad[] Rooms { get; private init; } = [];

    /// <summary>Adds a thermal model, which is enough for a home to count as identified.</summary>
    public HomeModel With(ThermalModel thermal)
    {
        ThermalSeason[] seasons = [.. new[] { thermal.Heating, thermal.Cooling }.OfType<ThermalSeason>()];
        var model = Status == HomeStatus.Identified
            ? this : this with { Status = HomeStatus.Identified, Reason = "From its thermostat's log.", Quality = null };
        return model with { Rooms = Array.ConvertAll(seasons, season => new ThermalLoad(season)) };
    }

    /// <summary>
    /// The thermal model of the season that draws most in these conditions; null if none has a load, or the meter shows the other
    /// season.
    /// </summary>
    public ThermalLoad? RoomAt(in Conditions conditions)
    {
        const double LeastKw = 0.02;
        var (best, mostKw) = (default(ThermalLoad), LeastKw);
        foreach (var room in Rooms)
        {
            (best, mostKw) = room.At(conditions).ExpectedKw is var kw && kw > mostKw ? (room, kw) : (best, mostKw);
        }

        return best is not null && Load?.At(conditions) is { } metered && metered.IsCooling != best.IsCooling
            && metered.ExpectedKw > mostKw ? null : best;
    }

    /// <summary>How the appliance works under these conditions; idle for a home that was not identified.</summary>
    public Operation At(in Conditions conditions) => LoadRoomAt(conditions)?.At(conditions) ?? MeteredAt(conditions);

    /// <summary>
    /// The thermal model that gives the load. A modulating appliance's is better known from a meter that shows the same season.
    /// </summary>
    public ThermalLoad? LoadRoomAt(in Conditions conditions)
    {
        var room = RoomAt(conditions);
        return room is { Modulates: true } && MeteredAt(conditions) is { ExpectedKw: > 0 } metered
            && metered.IsCooling == room.IsCooling ? null : room;
    }

    /// <summary>The same by the meter's model alone.</summary>
    public Operation MeteredAt(in Conditions conditions) => Load?.At(conditions) ?? Paper?.At(conditions.TemperatureC) ?? default;
}
