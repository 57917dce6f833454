using System.Numerics;
using Hearthflex.Thermal;

namespace Hearthflex.Broadcast;

/// <summary>The networks of many <see cref="HeatedZone"/>s under thermostats, stepped together in vector lanes.</summary>
internal sealed class Heaters
{
    private const int Padding = 16;

    private readonly float[] _roomShare, _fullRiseK, _heaterShare, _sunK;
    private readonly int _seconds;

    /// <param name="seconds">How often the thermostats look; a divisor of five minutes.</param>
    public Heaters(HeatedZone[] zones, int seconds)
    {
        Count = zones.Length;
        _seconds = seconds;
        _roomShare = Column();
        _heaterShare = Column();
        _fullRiseK = Column();
        _sunK = Column();
        var hours = seconds / 3600.0;
        for (var i = 0; i < Count; i++)
        {
            // The heater does not feel the air, so each node decays by itself.
            var network = zones[i].Network();
            var lossPerHour = -network.A[0, 0];
            _roomShare[i] = (float)(1 - Math.Exp(-lossPerHour * hours));
            _heaterShare[i] = (float)(1 - Math.Exp(network.A[1, 1] * hours));
            _fullRiseK[i] = (float)(network.A[0, 1] / lossPerHour);
            _sunK[i] = (float)(network.E[0, Disturbance.SunColumn] / lossPerHour);
        }
    }

    public int Count { get; }

    /// <summary>The mean share of the time that the heaters run to hold a temperature.</summary>
    public double Duty(double indoorC, double outdoorC, double sunKwM2)
    {
        var sum = Vector<float>.Zero;
        for (var i = 0; i + Vector<float>.Count <= Count; i += Vector<float>.Count)
        {
            var needK = Vector.Create((float)(indoorC - outdoorC)) - new Vector<float>(_sunK, i) * (float)sunKwM2;
            sum += Vector.ClampNative(needK / new Vector<float>(_fullRiseK, i), Vector<float>.Zero, Vector<float>.One);
        }

        var leftOver = Count % Vector<float>.Count;
        var rest = Enumerable.Range(Count - leftOver, leftOver).Sum(i => DutyOf(i, indoorC, outdoorC, sunKwM2));
        return (Vector.Sum(sum) + rest) / Count;
    }

    /// <summary>Rooms spread evenly over their cycles.</summary>
    public HeaterState Start(HomeRule rule, double outdoorC, double sunKwM2)
    {
        var state = new HeaterState(Column(), Column(), Column());

        // The padding is too warm ever to switch on.
        state.IndoorC.AsSpan(Count).Fill(1000);

        // Two irrational steps spread temperature and state evenly, and apart from each other.
        for (var i = 0; i < Count; i++)
        {
            var duty = DutyOf(i, rule.SetpointC, outdoorC, sunKwM2);
            state.IndoorC[i] = (float)(rule.SetpointC + rule.DeadBandK * (2 * (i * 0.7548776662 % 1) - 1));
            state.Output[i] = state.On[i] = i * 0.5698402910 % 1 < duty ? 1 : 0;
        }

        return state;
    }

    /// <summary>Advances five minutes, and gives the mean number of heaters that were on.</summary>
    public double Step(HeaterState state, HomeRule rule, double offsetK, double outdoorC, double sunKwM2)
    {
        var low = Vector.Create((float)(rule.SetpointC + offsetK - rule.DeadBandK));
        var high = Vector.Create((float)(rule.SetpointC + offsetK + rule.DeadBandK));
        var coldestC = Vector.Create((float)(rule.SetpointC - rule.BandK()));
        var warmestC = Vector.Create((float)(rule.SetpointC + rule.BandK()));
        var steps = HomeRule.StepSeconds / _seconds;
        var running = Vector<float>.Zero;
        for (var i = 0; i < _roomShare.Length; i += Vector<float>.Count)
        {
            Vector<float> indoorC = new(state.IndoorC, i), output = new(state.Output, i), on = new(state.On, i);
            Vector<float> roomShare = new(_roomShare, i), heaterShare = new(_heaterShare, i), fullRiseK = new(_fullRiseK, i);
            var unheatedC = Vector.Create((float)outdoorC) + new Vector<float>(_sunK, i) * (float)sunKwM2;

            // After a switch a room keeps its course for at most the heater's lag, and the thermostat looks only once a step.
            var coastShare = roomShare * (Vector<float>.One / heaterShare + Vector<float>.One);
            for (var step = 0; step < steps; step++)
            {
                var aheadC = indoorC + coastShare * (unheatedC + fullRiseK * output - indoorC);
                var isCold = Vector.LessThan(indoorC, low) | Vector.LessThan(aheadC, coldestC);
                var isWarm = Vector.GreaterThan(indoorC, high) | Vector.GreaterThan(aheadC, warmestC);
                var onUnlessWarm = Vector.ConditionalSelect(isCold, Vector<float>.One, on);
                on = Vector.ConditionalSelect(isWarm, Vector<float>.Zero, onUnlessWarm);
                var next = output + heaterShare * (on - output);
                indoorC += roomShare * (unheatedC + fullRiseK * (output + next) * 0.5f - indoorC);
                output = next;
                running += on;
            }

            indoorC.CopyTo(state.IndoorC, i);
            output.CopyTo(state.Output, i);
            on.CopyTo(state.On, i);
        }

        return (double)Vector.Sum(running) / steps;
    }

    private double DutyOf(int zone, double indoorC, double outdoorC, double sunKwM2) =>
        Math.Clamp((indoorC - outdoorC - _sunK[zone] * sunKwM2) / _fullRiseK[zone], 0, 1);

    private float[] Column() => new float[(Count + Padding - 1) / Padding * Padding];
}
