using System.Runtime.CompilerServices;

namespace Hearthflex.Thermal;

/// <summary>
/// How the indoor temperature changes in five minutes: a sum of terms, each in kelvin a step. Temperatures enter only as
/// differences from the room's, which is the steady-state constraint of Kara et al. (2014), eq. 5.
/// </summary>
/// <param name="Loss">Per kelvin that it is warmer outdoors.</param>
/// <param name="Power">Per kW in this step and those before; negative for cooling.</param>
/// <param name="Sun">Per kW/m².</param>
/// <param name="Gain">From people and devices, by local hour.</param>
internal sealed record Room(double Loss, double[] Power, double Sun, double[] Gain)
{
    public const int StepMinutes = 5, MostLags = 19, PowerLags = 3, MostMasses = 3;
    public const double StepHours = StepMinutes / 60.0;

    /// <summary>The share of the way to the present sunshine that the sun stored in the fabric moves in a step.</summary>
    public const double StoredSunRate = StepHours / 2.5;

    public static Duration StepLength { get; } = Duration.FromMinutes(StepMinutes);

    /// <summary>Per kelvin that the room was warmer one step ago, two steps ago, and so on.</summary>
    public double[] Lags { get; init; } = [];

    public Mass[] Masses { get; init; } = [];

    /// <summary>Per kW/m² of the last hours' sunshine.</summary>
    public double StoredSun { get; init; }

    /// <summary>The share by which the COP changes with each kelvin outdoors above <see cref="UsualOutdoorC"/>.</summary>
    public double CopPerK { get; init; }

    public double UsualOutdoorC { get; init; }

    /// <summary>The COP as a share of the usual one.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double RelativeCop(double outdoorC) => Math.Clamp(1 + CopPerK * (outdoorC - UsualOutdoorC), 0.3, 2);

    /// <summary>The mean power that holds a temperature for good; negative where the room needs none.</summary>
    public double HoldingKw(double indoorC, double outdoorC, double sunKwM2, int hour) =>
        -(Loss * (outdoorC - indoorC) + (Sun + StoredSun) * sunKwM2 + Gain[hour]) / (Power.Sum() * RelativeCop(outdoorC));

    /// <summary>A room that has long been held at this temperature in this weather.</summary>
    public RoomState Steady(double indoorC, double outdoorC, double sunKwM2, int hour)
    {
        var state = new RoomState { IndoorC = indoorC, StoredSunKwM2 = sunKwM2 };
        ((Span<double>)state.EarlierC).Fill(indoorC);
        ((Span<double>)state.MassC).Fill(indoorC);
        ((Span<double>)state.EarlierKw).Fill(Math.Max(0, HoldingKw(indoorC, outdoorC, sunKwM2, hour)) * RelativeCop(outdoorC));
        return state;
    }

    /// <summary>The temperature after a step at this mean power, which it is linear in. The state stays as it is.</summary>
    public double Next(in RoomState state, double kw, double outdoorC, double sunKwM2, int hour)
    {
        var indoorC = state.IndoorC;
        var change = Loss * (outdoorC - indoorC) + Sun * sunKwM2 + StoredSun * state.StoredSunKwM2 + Gain[hour]
            + Power[0] * kw * RelativeCop(outdoorC);
        for (var i = 1; i < Power.Length; i++)
        {
            change += Power[i] * state.EarlierKw[i - 1];
        }

        for (var i = 0; i < Lags.Length; i++)
        {
            change += Lags[i] * (state.EarlierC[i] - indoorC);
        }

        for (var i = 0; i < Masses.Length; i++)
        {
            change += Masses[i].Coupling * (state.MassC[i] - indoorC);
        }

        return indoorC + change;
    }

    /// <summary>Moves the state on by a step at this mean power.</summary>
    public void Step(ref RoomState state, double kw, double outdoorC, double sunKwM2, int hour) =>
        Advance(ref state, Next(state, kw, outdoorC, sunKwM2, hour), kw, outdoorC, sunKwM2);

    /// <summary>Moves the state on by a step that is known to end at <paramref name="nextC"/>.</summary>
    public void Advance(ref RoomState state, double nextC, double kw, double outdoorC, double sunKwM2)
    {
        for (var i = 0; i < Masses.Length; i++)
        {
            state.MassC[i] += Masses[i].Rate * (state.IndoorC - state.MassC[i]);
        }

        for (var i = Lags.Length - 1; i > 0; i--)
        {
            state.EarlierC[i] = state.EarlierC[i - 1];
        }

        (state.EarlierC[0], state.IndoorC) = (state.IndoorC, nextC);
        (state.EarlierKw[1], state.EarlierKw[0]) = (state.EarlierKw[0], kw * RelativeCop(outdoorC));
        state.StoredSunKwM2 += StoredSunRate * (sunKwM2 - state.StoredSunKwM2);
    }
}

/// <summary>Walls or furniture that exchange heat with the room's air.</summary>
/// <param name="Coupling">The air's change in a step per kelvin that the mass is warmer.</param>
/// <param name="Rate">The share of the way to the air's temperature that the mass moves in a step.</param>
internal readonly record struct Mass(double Coupling, double Rate);

/// <summary>What a <see cref="Room"/> remembers. A plain value: copy it to try two futures.</summary>
internal struct RoomState
{
    public double IndoorC;
    public double StoredSunKwM2;
    public LagValues EarlierC;
    public InlineArray3<double> MassC;
    public InlineArray2<double> EarlierKw;

    [InlineArray(Room.MostLags)]
    internal struct LagValues
    {
        private double _first;
    }
}
