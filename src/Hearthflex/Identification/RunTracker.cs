using System.Runtime.CompilerServices;

namespace Hearthflex.Identification;

/// <summary>
/// Splits a meter into an on/off appliance of known power and the rest of the household, by the Viterbi
/// algorithm. The rest is taken to lie near its floor and to change seldom, with heavy tails on both counts, so
/// an oven or a car on top of a run does not end it. Each path carries its own estimate of the rest, which lets
/// the appliance start or stop part-way through a reading.
/// </summary>
internal static class RunTracker
{
    // Costs are negative log probabilities.
    private const float SwitchCost = 2.5f, QuietKw = 0.05f, UsualExcessKw = 0.3f, ShortestRunMinutes = 6;

    /// <param name="powerKw">For each hour, what the appliance draws while it runs; 0 where it cannot run.</param>
    /// <param name="doubtKw">For each reading, how far off it may be, as under a solar roof.</param>
    public static Runs Track(float[] kw, float[] powerKw, float[] doubtKw, float floorKw, int stepsPerHour)
    {
        var came = new byte[kw.Length];
        var states = new RunState[kw.Length];
        var partKw = new float[2 * kw.Length];
        var drawKw = new float[kw.Length];
        var runningKw = new float[kw.Length];
        for (var hour = 0; hour < powerKw.Length; hour++)
        {
            runningKw.AsSpan(hour * stepsPerHour, stepsPerHour).Fill(powerKw[hour]);
        }

        bool Usable(int i) => !float.IsNaN(kw[i]) && runningKw[i] > 0;

        for (var from = 0; from < kw.Length;)
        {
            if (!Usable(from))
            {
                drawKw[from] = float.IsNaN(kw[from]) ? float.NaN : 0;
                from++;
                continue;
            }

            var until = from;
            var paths = new Paths(floorKw, stepsPerHour);
            for (; until < kw.Length && Usable(until); until++)
            {
                came[until] = paths.Advance(kw[until], runningKw[until], doubtKw[until]);
                partKw[2 * until] = kw[until] - paths.Starting.RestKw;
                partKw[2 * until + 1] = kw[until] - paths.Stopping.RestKw;
            }

            var state = paths.Off.Cost <= paths.On.Cost ? RunState.Off : RunState.On;
            for (var i = until - 1; i >= from; i--)
            {
                states[i] = state;
                drawKw[i] = state switch
                {
                    RunState.Off => 0,
                    RunState.On => float.ClampNative(kw[i] + doubtKw[i] - floorKw, 0, runningKw[i]),
                    RunState.Starting => partKw[2 * i],
                    _ => partKw[2 * i + 1],
                };
                state = (RunState)((came[i] >> (2 * (int)state)) & 3);
            }

            from = until;
        }

        return new Runs(states, drawKw, kw, powerKw, stepsPerHour);
    }

    // The bits of a float are a logarithm to within 0.03, at a fraction of the cost.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static float Log(float x) => (BitConverter.SingleToInt32Bits(x) - 0x3F7A_68C7) * 8.262958e-8f;

    /// <summary>The best way into a state so far.</summary>
    private readonly record struct Path(float Cost, float RestKw, RunState From)
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public Path Or(Path other) => other.Cost < Cost ? other : this;

        /// <summary>The rest of the household moves to <paramref name="restKw"/>, with a density that falls as the square.</summary>
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public Path Move(RunState from, float restKw, float scaleKw, float cost)
        {
            var distance = scaleKw + Math.Abs(restKw - RestKw);
            return new Path(Cost + cost + Log(2 * distance * distance / scaleKw), restKw, from);
        }

        /// <summary>The appliance runs for part of the reading, and takes up whatever it can of the change.</summary>
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public Path Share(RunState from, float kw, float powerKw, float scaleKw, float cost)
        {
            var restKw = kw - float.MinNative(float.MaxNative(kw - RestKw, 0), powerKw);
            var overflow = 1 + Math.Abs(restKw - RestKw) / scaleKw;
            return new Path(Cost + cost + Log(powerKw * overflow * overflow), restKw, from);
        }
    }

    private struct Paths(float floorKw, int stepsPerHour)
    {
        public Path Off = new(0, floorKw, 0), Starting = new(0, floorKw, 0), On = new(0, floorKw, 0), Stopping = new(0, floorKw, 0);

        private readonly float _hours = 1f / stepsPerHour;
        private readonly float _leastShare = ShortestRunMinutes * stepsPerHour / 60;
        private float _startedShare;

        /// <returns>The state that each state's best path came from, two bits each.</returns>
        public byte Advance(float kw, float powerKw, float doubtKw)
        {
            var quiet = QuietKw + 0.1f * doubtKw;
            float running = quiet + 0.015f * powerKw, switched = quiet + 0.05f * powerKw;

            // Thermostats do not run, or pause, for just a few minutes.
            var briefRun = SwitchCost + 30 * float.MaxNative(0, _leastShare - _startedShare);
            var briefPause = SwitchCost + 4 * _leastShare;
            var off = Off.Move(RunState.Off, kw, quiet, 0)
                .Or(Stopping.Move(RunState.Stopping, kw, quiet, 0))
                .Or(Starting.Move(RunState.Starting, kw, quiet, briefRun))
                .Or(On.Move(RunState.On, kw, switched, SwitchCost + 1.5f));

            // A running appliance wavers more than the household does, but staying on costs no more than staying off.
            var on = On.Move(RunState.On, kw - powerKw, running, Log(quiet / running))
                .Or(Starting.Move(RunState.Starting, kw - powerKw, switched, 0))
                .Or(Off.Move(RunState.Off, kw - powerKw, switched, SwitchCost + 1.5f))
                .Or(Stopping.Move(RunState.Stopping, kw - powerKw, running, briefPause));
            var starting = Off.Share(RunState.Off, kw, powerKw, quiet, SwitchCost)
                .Or(Stopping.Share(RunState.Stopping, kw, powerKw, quiet, SwitchCost));
            var stopping = On.Share(RunState.On, kw, powerKw, running, SwitchCost)
                .Or(Starting.Share(RunState.Starting, kw, powerKw, quiet,
                    SwitchCost + 30 * float.MaxNative(0, _leastShare - _startedShare - (kw - Starting.RestKw) / powerKw)));

            // Costs are kept relative to the off path, so that they never outgrow a float's precision.
            var slackKw = doubtKw + QuietKw;
            Off = Settle(off, off.Cost, slackKw);
            Starting = Settle(starting, off.Cost, slackKw);
            On = Settle(on, off.Cost, slackKw + 0.12f * powerKw);
            Stopping = Settle(stopping, off.Cost, slackKw);
            _startedShare = (kw - starting.RestKw) / powerKw;
            return (byte)((int)off.From | (int)starting.From << 2 | (int)on.From << 4 | (int)stopping.From << 6);
        }

        /// <summary>Adds the cost of the level: a little for lying above the floor, a lot for lying below it.</summary>
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        private readonly Path Settle(Path path, float reference, float slackKw)
        {
            var excessKw = path.RestKw - floorKw;
            var cost = excessKw >= 0 ? 3 * _hours * Log(1 + excessKw / UsualExcessKw) : 2 * float.MaxNative(0, -excessKw / slackKw - 1);
            return path with { Cost = path.Cost - reference + cost };
        }
    }
}
