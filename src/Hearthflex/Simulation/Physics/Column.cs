using System.Runtime.CompilerServices;
using Hearthflex.Simulation.Stock;

namespace Hearthflex.Simulation.Physics;

/// <summary>One quantity for every home of a batch, side by side in memory.</summary>
[InlineArray(Homes)]
internal struct Column
{
    /// <summary>The homes in a batch: a multiple of every vector width, and few enough for a day to stay in the cache.</summary>
    public const int Homes = 32;

    private float _first;

    /// <summary>Places beyond the last home repeat it, so that they compute something harmless.</summary>
    public static Column Of(SimulatedHome[] homes, Func<SimulatedHome, double> value)
    {
        var column = default(Column);
        for (var i = 0; i < Homes; i++)
        {
            column[i] = (float)value(homes[Math.Min(i, homes.Length - 1)]);
        }

        return column;
    }
}
