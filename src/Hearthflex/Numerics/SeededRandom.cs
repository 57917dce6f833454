using System.Runtime.CompilerServices;

namespace Hearthflex.Numerics;

/// <summary>What a run of random numbers is for. Each purpose has its own, so that none disturbs another.</summary>
internal enum Chance
{
    Kind,
    Dwelling,
    Plant,
    Household,
    Routine,
    NonResponders,
    Command,
    MeterGap,
    Fronts,
    Clouds,
    Wind,
    Thermostat,
    ThermostatPhase,
}

/// <summary>
/// Random numbers that depend only on the seed, purpose, home and time they are asked for, never on what was
/// drawn elsewhere. The generator is SplitMix64 (Steele, Lea and Flood, 2014).
/// </summary>
internal sealed class SeededRandom(int seed, Chance purpose, int home = 0, long time = 0)
{
    private const ulong Increment = 0x9E3779B97F4A7C15;

    private ulong _counter = Mix(Mix(Mix(Mix((ulong)seed) + (ulong)purpose) + (ulong)home) + (ulong)time);

    public double Between(double low, double high) => low + (high - low) * Unit();

    /// <summary>A whole number from <paramref name="low"/> to <paramref name="high"/>, both included.</summary>
    public int Whole(int low, int high) => low + (int)((high - low + 1) * Unit());

    public bool Happens(double probability) => Unit() < probability;

    /// <summary>Nearly normal, but never more than 3.5 standard deviations out: no absurd homes.</summary>
    public double Around(double mean, double standardDeviation) =>
        mean + standardDeviation * Math.Sqrt(3) * (Unit() + Unit() + Unit() + Unit() - 2);

    /// <summary>Nearly log-normal.</summary>
    public double Skewed(double median, double logSpread) => median * Math.Exp(Around(0, logSpread));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static ulong Mix(ulong bits)
    {
        bits += Increment;
        bits = (bits ^ (bits >> 30)) * 0xBF58476D1CE4E5B9;
        bits = (bits ^ (bits >> 27)) * 0x94D049BB133111EB;
        return bits ^ (bits >> 31);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private double Unit() => (long)(Mix(_counter += Increment) >> 11) * (1.0 / (1L << 53));
}
