using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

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

    private const int Off = (int)RunState.Off, Starting = (int)RunState.Starting;
    private const int On = (int)RunState.On, Stopping = (int)RunState.Stopping;

    /// <param name="powerKw">For each hour, what the appliance draws while it runs; 0 where it cannot run.</param>
    /// <param name="doubtKw">For each reading, how far off it may be, as under a solar roof.</param>
    public static Runs Telemetry(float[] kw, float[] powerKw, float[] doubtKw, float floorKw, int stepsPerHour)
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
                partKw[2 * until] = kw[until] - paths.RestKw[Starting];
                partKw[2 * until + 1] = kw[until] - paths.RestKw[Stopping];
            }

            var state = paths.Cost[Off] <= paths.Cost[On] ? RunState.Off : RunState.On;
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
    private static Vector128<float> Log(Vector128<float> x) =>
        Vector128.ConvertToSingle(x.AsInt32() - Vector128.Create(0x3F7A_68C7)) * 8.262958e-8f;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector128<float> ByState(float off, float starting, float on, float stopping) =>
        Vector128.Create(off, starting, on, stopping);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector128<float> All(float value) => Vector128.Create(value);

    /// <summary>For each state, the cheapest way into it so far and the state that it comes from.</summary>
    private readonly record struct Ways(Vector128<float> Cost, Vector128<int> From)
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public Ways Or(Vector128<float> cost, Vector128<int> from)
        {
            var isCheaper = Vector128.LessThan(cost, Cost);
            return new Ways(
                Vector128.ConditionalSelect(isCheaper, cost, Cost), Vector128.ConditionalSelect(isCheaper.AsInt32(), from, From));
        }
    }

    /// <summary>The best path into each state, with a lane of every vector for each.</summary>
    private struct Paths(float floorKw, int stepsPerHour)
    {
        private const float Never = float.PositiveInfinity, AbruptCost = SwitchCost + 1.5f;

        private readonly float _hours = 1f / stepsPerHour;
        private readonly float _leastShare = ShortestRunMinutes * stepsPerHour / 60;
        private float _startedShare;

        public Vector128<float> Cost { get; private set; }

        /// <summary>Each path's estimate of the rest of the household.</summary>
        public Vector128<float> RestKw { get; private set; } = All(floorKw);

        /// <returns>The state that each state's best path came from, two bits each.</returns>
        public byte Advance(float kw, float powerKw, float doubtKw)
        {
            var quiet = QuietKw + 0.1f * doubtKw;
            float running = quiet + 0.015f * powerKw, switched = quiet + 0.05f * powerKw;

            // Thermostats do not run, or pause, for just a few minutes.
            var briefRun = SwitchCost + 30 * float.MaxNative(0, _leastShare - _startedShare);
            var briefPartRun =
                SwitchCost + 30 * float.MaxNative(0, _leastShare - _startedShare - (kw - RestKw[Starting]) / powerKw);
            var briefPause = SwitchCost + 4 * _leastShare;
            var off = Move(kw, ByState(quiet, quiet, switched, quiet), ByState(0, briefRun, AbruptCost, 0));

            // A running appliance wavers more than the household does, but staying on costs no more than staying off.
            var stayingOn = Log(All(quiet / running))[0];
            var on =
                Move(kw - powerKw, ByState(switched, switched, running, running), ByState(AbruptCost, 0, stayingOn, briefPause));

            // An appliance that runs for part of the reading takes up whatever it can of the change.
            var partRestKw = All(kw) - Vector128.MinNative(Vector128.MaxNative(All(kw) - RestKw, All(0)), All(powerKw));
            var overflow = All(1) + Vector128.Abs(partRestKw - RestKw) / ByState(quiet, quiet, running, quiet);
            var part = Cost + ByState(SwitchCost, briefPartRun, SwitchCost, SwitchCost) + Log(powerKw * overflow * overflow);

            var best = new Ways(ByState(off[Off], part[Off], on[On], part[On]), Vector128.Create(Off, Off, On, On))
                .Or(ByState(off[Stopping], part[Stopping], on[Starting], part[Starting]),
                    Vector128.Create(Stopping, Stopping, Starting, Starting))
                .Or(ByState(off[Starting], Never, on[Off], Never), Vector128.Create(Starting, 0, Off, 0))
                .Or(ByState(off[On], Never, on[Stopping], Never), Vector128.Create(On, 0, Stopping, 0));
            RestKw = Vector128.ShuffleNative(partRestKw, best.From).WithElement(Off, kw).WithElement(On, kw - powerKw);
            _startedShare = (kw - RestKw[Starting]) / powerKw;

            // Costs are kept relative to the off path, so that they never outgrow a float's precision.
            var slackKw = doubtKw + QuietKw;
            Cost = best.Cost - All(best.Cost[Off]) + LevelCost(ByState(slackKw, slackKw, slackKw + 0.12f * powerKw, slackKw));
            return (byte)Vector128.Sum(best.From * Vector128.Create(1, 4, 16, 64));
        }

        /// <summary>The cost if the rest moves to <paramref name="restKw"/>, with a density that falls as the square.</summary>
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        private readonly Vector128<float> Move(float restKw, Vector128<float> scaleKw, Vector128<float> cost)
        {
            var distance = scaleKw + Vector128.Abs(All(restKw) - RestKw);
            return Cost + cost + Log(2 * distance * distance / scaleKw);
        }

        /// <summary>A little for lying above the floor, a lot for lying below it.</summary>
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        private readonly Vector128<float> LevelCost(Vector128<float> slackKw)
        {
            var excessKw = RestKw - All(floorKw);
            var above = 3 * _hours * Log(All(1) + excessKw / UsualExcessKw);
            var below = 2 * Vector128.MaxNative(All(0), -excessKw / slackKw - All(1));
            return Vector128.ConditionalSelect(Vector128.GreaterThanOrEqual(excessKw, All(0)), above, below);
        }
    }
}
