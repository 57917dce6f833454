using Hearthflex.Homes;
using Hearthflex.Identification.Locks;
using Hearthflex.Numerics;
using Hearthflex.Series;
using Hearthflex.Thermal;

namespace Hearthflex.Identification;

/// <summary>Whether a home has a model.</summary>
public enum HomeStatus
{
    /// <summary>It has a model of its heating or cooling.</summary>
    Identified,

    /// <summary>It shows no electric heating or cooling.</summary>
    NoFlexibleLoad,

    /// <summary>Its data is too short or too coarse to tell.</summary>
    InsufficientData,
}

/// <summary>What a home's meter, and its thermostat if it has a log, say about its heating and cooling.</summary>
public sealed record HomeModel
{
    internal HomeModel(string home, IdentificationMethod method, HomeStatus status, string reason, string zone)
    {
        Home = home;
        Method = method;
        Status = status;
        Reason = reason;
        Zone = zone;
    }

    /// <summary>The home's id.</summary>
    public string Home { get; internal init; }

    /// <summary>How it was learnt.</summary>
    public IdentificationMethod Method { get; internal init; }

    /// <summary>Whether it has a model. Forecasts and plans leave out homes that have none.</summary>
    public HomeStatus Status { get; internal init; }

    /// <summary>Why the home was rejected or, if it was identified, how: in plain words, which may change.</summary>
    public string Reason { get; internal init; }

    /// <summary>The time zone that the model's hours of day are in.</summary>
    internal string Zone { get; init; }

    /// <summary>What the appliance draws while it runs, in kW; null unless the meter showed it.</summary>
    public Estimate? RunningKw { get; internal init; }

    /// <summary>What its meter was stated or found to cover; null if that was never judged.</summary>
    internal MeterCovers? MeterCovers { get; init; }

    internal FitQuality? Quality { get; init; }

    /// <summary>The model, where <see cref="Method"/> is auto and the home was identified.</summary>
    internal LoadModel? Load { get; init; }

    /// <summary>The model, where <see cref="Method"/> is paper and the home was identified.</summary>
    internal PaperModel? Paper { get; init; }

    /// <summary>Null where none were given or found.</summary>
    internal StandingLocks? Locks { get; init; }

    /// <summary>The seasons of its thermal model. The store keeps that apart: see <see cref="With"/>.</summary>
    internal ThermalLoad[] FittedSeasons { get; private init; } = [];

    /// <summary>Adds a thermal model, which is enough for a home to count as identified.</summary>
    internal HomeModel With(ThermalModel thermal)
    {
        ThermalSeason[] seasons = [.. new[] { thermal.Heating, thermal.Cooling }.OfType<ThermalSeason>()];
        var model = Status == HomeStatus.Identified
            ? this : this with { Status = HomeStatus.Identified, Reason = "From its thermostat's log.", Quality = null };
        return model with { FittedSeasons = Array.ConvertAll(seasons, season => new ThermalLoad(season)) };
    }

    /// <summary>
    /// The thermal model of the season that draws most in these conditions; null if none has a load, or the meter shows the other
    /// season.
    /// </summary>
    internal ThermalLoad? FittedAt(in Conditions conditions)
    {
        const double LeastKw = 0.02;
        ThermalLoad? best = null;
        var mostKw = LeastKw;
        foreach (var room in FittedSeasons)
        {
            var kw = room.At(conditions).ExpectedKw;
            if (kw > mostKw)
            {
                best = room;
                mostKw = kw;
            }
        }

        return best is not null && Load?.At(conditions) is { } metered && metered.IsCooling != best.IsCooling
            && metered.ExpectedKw > mostKw ? null : best;
    }

    /// <summary>How the appliance works under these conditions; idle for a home that was not identified.</summary>
    internal OperatingPoint At(in Conditions conditions) =>
        FittedLoadAt(conditions)?.At(conditions) ?? Locks?.Locked(MeteredAt(conditions), conditions.Hour)
            ?? MeteredAt(conditions);

    /// <summary>
    /// The thermal model that gives the load. A modulating appliance's is better known from a meter that shows the same season.
    /// </summary>
    internal ThermalLoad? FittedLoadAt(in Conditions conditions)
    {
        var room = FittedAt(conditions);
        return room is { Modulates: true } && MeteredAt(conditions) is { ExpectedKw: > 0 } metered
            && metered.IsCooling == room.IsCooling ? null : room;
    }

    /// <summary>The same by the meter's model alone, and as if the home had no standing locks.</summary>
    internal OperatingPoint MeteredAt(in Conditions conditions) =>
        Load?.At(conditions) is { } point ? Locks?.Levelled(point) ?? point : Paper?.At(conditions.TemperatureC) ?? default;
}
