using Hearthflex.Homes;
using Hearthflex.Identification;
using Hearthflex.Series;

namespace Hearthflex.Forecasting;

/// <summary>All that a forecast or a plan needs of one home.</summary>
public sealed record ModelledHome
{
    /// <summary>Puts a home, its model and its weather together. Homes of one station share their climate.</summary>
    public ModelledHome(Home home, HomeModel model, Climate climate)
    {
        Home = model?.Locks is { } locks && home is { FoundLocks: null } ? home with { FoundLocks = locks.Periods } : home;
        Model = model!;
        Climate = climate;
    }

    /// <summary>Its contract and comfort.</summary>
    public Home Home { get; internal init; }

    /// <summary>What was learnt of it.</summary>
    public HomeModel Model { get; internal init; }

    /// <summary>Its weather at the time of the event.</summary>
    public Climate Climate { get; internal init; }

    /// <summary>How long the emitters of its portfolio hold their heat, as the locks of all its homes show.</summary>
    internal double EmitterHours { get; init; } = Recovery.UsualEmitterHours;

    internal Correction Correction { get; init; } = Correction.None;

    /// <summary>What is left of its flexibility for the event at hand, as after frequent use.</summary>
    internal double LoadFactor { get; init; } = 1;
}
