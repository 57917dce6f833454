using System.Text.Json.Serialization;

namespace Hearthflex.Thermal;

/// <summary>
/// A <see cref="ThermalNetwork"/> as it is fitted and stored: each term's share of the indoor temperature's change in five
/// minutes. Temperatures enter only as differences from the air's, which is the steady-state constraint of Kara et al. (2014),
/// eq. 5 (doi:10.1145/2674061.2674082).
/// </summary>
/// <param name="Loss">Per kelvin that it is warmer outdoors.</param>
/// <param name="Power">Per kW in this step and those before; negative for cooling.</param>
/// <param name="Sun">Per kW/m².</param>
/// <param name="Gain">From people and devices, by local hour.</param>
internal sealed record ZoneCoefficients(double Loss, double[] Power, double Sun, double[] Gain)
{
    /// <summary>The paper's orders: 20 indoor temperatures and 3 powers.</summary>
    public const int MostLags = 19, PowerLags = 3;

    public const int MostMasses = 3;

    /// <summary>The share of the way to the present sunshine that the sun stored in the fabric moves in a step.</summary>
    public const double StoredSunRate = Telemetry.StepHours / 2.5;

    // The COP's straight line is not to be believed far from the weather that it was fitted in.
    private const double LeastRelativeCop = 0.3, MostRelativeCop = 2;

    /// <summary>Per kelvin that the air was warmer one step ago, two steps ago, and so on.</summary>
    public double[] Lags { get; init; } = [];

    public Mass[] Masses { get; init; } = [];

    /// <summary>Per kW/m² of the last hours' sunshine.</summary>
    public double StoredSun { get; init; }

    /// <summary>The share by which the COP changes with each kelvin outdoors above <see cref="UsualOutdoorC"/>.</summary>
    public double CopPerK { get; init; }

    public double UsualOutdoorC { get; init; }

    /// <summary>The radiators or floors through which some of the heat arrives late.</summary>
    public Emitter[] Emitters { get; init; } = [];

    /// <summary>Null where every kW heats alike.</summary>
    public PowerKnee? Knee { get; init; }

    /// <summary>How gains that the log does not show are estimated from the last errors.</summary>
    public HiddenGain[] HiddenGains { get; init; } = [];

    /// <summary>The change in a step per kW, once all of its heat arrives.</summary>
    [JsonIgnore]
    public double PerKw
    {
        get
        {
            var perKw = Power.Sum();
            foreach (var emitter in Emitters)
            {
                perKw += emitter.PerKw;
            }

            return perKw;
        }
    }

    // The state is the air, the masses, the air's earlier temperatures, the earlier powers, the emitters and the stored sun.
    private int FirstLag => 1 + Masses.Length;

    private int FirstEarlierKw => FirstLag + Lags.Length;

    private int FirstEmitter => FirstEarlierKw + Power.Length - 1;

    private int StoredSunNode => FirstEmitter + Emitters.Length;

    /// <summary>The COP as a share of the usual one.</summary>
    public double RelativeCop(double outdoorC) =>
        Math.Clamp(1 + CopPerK * (outdoorC - UsualOutdoorC), LeastRelativeCop, MostRelativeCop);

    /// <summary>
    /// The discrete network, whose power is the electric one times <see cref="RelativeCop"/>. Its gains are those of
    /// <see cref="Gain"/>, in kelvin a step.
    /// </summary>
    public ThermalNetwork Network()
    {
        var order = StoredSunNode + 1;
        var a = new double[order, order];
        var b = new double[order];
        var e = new double[order, Disturbance.Count];
        a[0, 0] = 1 - Loss - Lags.Sum() - Masses.Sum(mass => mass.Coupling);
        b[0] = Power[0];
        e[0, Disturbance.OutdoorColumn] = Loss;
        e[0, Disturbance.SunColumn] = Sun;
        e[0, Disturbance.GainsColumn] = 1;
        for (var node = 1; node < FirstLag; node++)
        {
            var mass = Masses[node - 1];
            a[0, node] = mass.Coupling;
            a[node, 0] = mass.Rate;
            a[node, node] = 1 - mass.Rate;
        }

        for (var node = FirstLag; node < FirstEarlierKw; node++)
        {
            a[0, node] = Lags[node - FirstLag];
            a[node, node == FirstLag ? 0 : node - 1] = 1;
        }

        for (var node = FirstEarlierKw; node < FirstEmitter; node++)
        {
            a[0, node] = Power[1 + node - FirstEarlierKw];
            if (node == FirstEarlierKw)
            {
                b[node] = 1;
            }
            else
            {
                a[node, node - 1] = 1;
            }
        }

        for (var node = FirstEmitter; node < StoredSunNode; node++)
        {
            (a[0, node], b[node]) = Emitters[node - FirstEmitter];
            a[node, node] = 1 - b[node];
        }

        a[0, StoredSunNode] = StoredSun;
        a[StoredSunNode, StoredSunNode] = 1 - StoredSunRate;
        e[StoredSunNode, Disturbance.SunColumn] = StoredSunRate;
        return new ThermalNetwork(a, b, e, Telemetry.StepHours);
    }

    /// <summary>A logged power as the network's input.</summary>
    public double InputKw(double kw, double outdoorC) => (Knee?.Apply(kw) ?? kw) * RelativeCop(outdoorC);

    /// <summary>How far a kW has moved the air after so many hours.</summary>
    public double ResponseK(int hours)
    {
        var network = Network();
        var state = default(ThermalState);
        for (var step = 0; step < hours * Telemetry.StepsPerHour; step++)
        {
            network.Step(ref state, 1, default);
        }

        return Math.Abs(state.AirC);
    }

    public Disturbance DisturbanceAt(double outdoorC, double sunKwM2, int hour) => new(outdoorC, sunKwM2, Gain[hour]);

    /// <summary>The mean power that holds a temperature for good; negative where the zone needs none.</summary>
    /// <param name="storedSunKwM2">The sunshine of the last hours.</param>
    public double HoldingKw(double indoorC, double outdoorC, double sunKwM2, double storedSunKwM2, int hour)
    {
        // Heat that arrives late cannot follow the gains from hour to hour.
        var gain = Emitters.Length > 0 ? Gain.Average() : Gain[hour];
        var driftK = Loss * (outdoorC - indoorC) + Sun * sunKwM2 + StoredSun * storedSunKwM2 + gain;
        return -driftK / (PerKw * RelativeCop(outdoorC));
    }

    /// <summary>
    /// Where a run of the network starts: long at this temperature in this weather, and never on negative power.
    /// </summary>
    public ThermalState Start(double indoorC, double outdoorC, double sunKwM2, int hour)
    {
        var state = default(ThermalState);
        var heldKw = Math.Max(0, HoldingKw(indoorC, outdoorC, sunKwM2, sunKwM2, hour));
        state[..FirstEarlierKw].Fill(indoorC);
        state[FirstEarlierKw..StoredSunNode].Fill(heldKw * RelativeCop(outdoorC));
        state[StoredSunNode] = sunKwM2;
        return state;
    }
}

/// <summary>Walls or furniture that exchange heat with the air.</summary>
/// <param name="Coupling">The air's change in a step per kelvin that the mass is warmer.</param>
/// <param name="Rate">The share of the way to the air's temperature that the mass moves in a step.</param>
internal readonly record struct Mass(double Coupling, double Rate);

/// <param name="PerKw">The air's change in a step per kW that the emitter gives off.</param>
/// <param name="Rate">The share of the way to the appliance's power that this moves in a step.</param>
internal readonly record struct Emitter(double PerKw, double Rate);

/// <summary>
/// Power above the knee heats the rooms less: it goes to hot water, a backup heater or a hotter flow. The two weights
/// keep the log's mean power, so that a usual load needs no weighting.
/// </summary>
internal sealed record PowerKnee(double Kw, double Below, double Above)
{
    public double Apply(double kw) => kw <= Kw ? Below * kw : Below * Kw + Above * (kw - Kw);
}

/// <summary>A running mean of what the model failed to explain, of which a share is expected to last.</summary>
/// <param name="Rate">The weight of the latest step in that mean.</param>
internal readonly record struct HiddenGain(double Share, double Rate);
