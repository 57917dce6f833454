using Hearthflex.Simulation.Physics;
using Hearthflex.Simulation.Stock;

namespace Hearthflex.Simulation;

/// <summary>Keeps <paramref name="count"/> rows of the log of each connected thermostat in a batch.</summary>
internal sealed class ThermostatRecorder(SimulatedHome[] homes, int count)
{
    /// <summary>A temperature that both scales show exactly: 68 °F.</summary>
    private const double WholeC = 20;

    private readonly Rows?[] _logs = Array.ConvertAll(homes, home =>
        home.ThermostatStepK is null ? null : new Rows(new float[count], new float[count], new float[count], new float[count]));

    public void Add(BatchState state, int row, int minute, int minutes)
    {
        for (var lane = 0; lane < homes.Length; lane++)
        {
            if (_logs[lane] is not { } log)
            {
                continue;
            }

            log.HvacKw[row] += (state.HeatingKw[lane] + state.CoolingKw[lane]) / minutes;
            if (minute == 0)
            {
                var stepK = homes[lane].ThermostatStepK!.Value;

                // A mask's bits are no number, but "no" is always zero.
                log.IsCooling[row] = state.CoolingMode[lane] == 0 ? 0 : 1;
                log.SetpointC[row] = Shown(state.SetpointC[lane], stepK);
                log.IndoorC[row] = Shown(state.RoomC[lane], stepK);
            }
        }
    }

    public LoggedSeries? Log(int lane, Instant start, Duration step) => _logs[lane] is { } log
        ? new(new(start, step, log.IsCooling), new(start, step, log.SetpointC), new(start, step, log.IndoorC),
            new(start, step, log.HvacKw))
        : null;

    private static float Shown(float celsius, double stepK) => (float)(WholeC + stepK * Math.Round((celsius - WholeC) / stepK));

    private sealed record Rows(float[] IsCooling, float[] SetpointC, float[] IndoorC, float[] HvacKw);
}
