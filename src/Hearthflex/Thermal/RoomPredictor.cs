namespace Hearthflex.Thermal;

/// <summary>The predicted less the measured indoor temperature, some hours after a step of the log.</summary>
/// <param name="NoChangeK">The error of assuming that the room stays as it is.</param>
internal readonly record struct RoomError(int Step, int Hours, double ErrorK, double NoChangeK);

/// <summary>
/// Follows a log with a model, which gives the state of the fabric, the emitters and the hidden gains, and predicts from there.
/// </summary>
internal sealed class RoomPredictor(Telemetry telemetry, ZoneCoefficients room)
{
    public const int MostHours = 6;

    /// <summary>After a gap, the readings are followed for this long before anything is predicted.</summary>
    public const int SettlingSteps = 2 * Hour;

    private const int Hour = Telemetry.StepsPerHour;

    private readonly ThermalNetwork _network = room.Network();

    /// <summary>The errors at each full hour after each start, given the power and weather that followed.</summary>
    public List<RoomError> Errors(List<(int From, int Until)> spans, Func<int, bool> isStart)
    {
        List<RoomError> errors = [];
        var (indoorC, gains) = (telemetry.IndoorC, room.HiddenGains);
        var state = default(ThermalState);
        var unexplainedK = new double[gains.Length];
        foreach (var (span, (from, until)) in spans.Index())
        {
            if (Telemetry.StartsAfresh(spans, span))
            {
                state = room.Start(indoorC[from], telemetry.OutdoorC[from], telemetry.SunKwM2[from], telemetry.Hour[from]);
                Array.Clear(unexplainedK);
            }

            for (var i = from; i < until - 1; i++)
            {
                state.AirC = indoorC[i];
                if (i - from >= SettlingSteps && isStart(i))
                {
                    Predict(state, i, Math.Min(until - 1, i + MostHours * Hour), HiddenK(unexplainedK), errors);
                }

                Step(ref state, i, 0);
                for (var k = 0; k < gains.Length; k++)
                {
                    unexplainedK[k] += gains[k].Rate * (indoorC[i + 1] - state.AirC - unexplainedK[k]);
                }
            }
        }

        return errors;
    }

    private double HiddenK(double[] unexplainedK) => room.HiddenGains.Select((gain, k) => gain.Share * unexplainedK[k]).Sum();

    private void Predict(ThermalState state, int from, int until, double hiddenK, List<RoomError> errors)
    {
        for (var i = from + 1; i <= until; i++)
        {
            Step(ref state, i - 1, hiddenK);
            if ((i - from) % Hour == 0)
            {
                var measuredC = telemetry.IndoorC[i];
                errors.Add(new RoomError(from, (i - from) / Hour, state.AirC - measuredC, telemetry.IndoorC[from] - measuredC));
            }
        }
    }

    private void Step(ref ThermalState state, int i, double hiddenK) => _network.Step(
        ref state,
        room.InputKw(telemetry.Kw[i], telemetry.OutdoorC[i]),
        new Disturbance(telemetry.OutdoorC[i], telemetry.SunKwM2[i], room.Gain[telemetry.Hour[i]] + hiddenK));
}
