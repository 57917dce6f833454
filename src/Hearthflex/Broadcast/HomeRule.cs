namespace Hearthflex.Broadcast;

/// <summary>
/// What a home makes of the signal: it moves its thermostat by −k (p − mean) / σ, with the mean and standard deviation of the
/// signals that came before. A high signal therefore lowers consumption, as a price would.
/// </summary>
/// <param name="GainK">k.</param>
/// <param name="DeadBandK">The thermostat switches this far to either side of its setpoint.</param>
/// <param name="MostOffsetK">The furthest that any signal moves the setpoint.</param>
internal sealed record HomeRule(
    double SetpointC = 23, double GainK = 0.5, double DeadBandK = 0.5, double MostOffsetK = 2, double WindowHours = 24)
{
    public const int StepSeconds = 300, StepsPerHour = 3600 / StepSeconds;

    /// <summary>Beyond this a signal is taken for a fault, and squares of it would overflow.</summary>
    private const double LargestSignal = 1e100;

    /// <summary>The furthest that a signal may take a room from <see cref="SetpointC"/>.</summary>
    public double BandK() => MostOffsetK + DeadBandK;

    public void Check()
    {
        if (SetpointC is not (>= 10 and <= 30) || GainK is not (> 0 and <= 5) || DeadBandK is not (>= 0.05 and <= 3)
            || MostOffsetK is not (> 0 and <= 5) || WindowHours is not (>= 1 and <= 168))
        {
            throw new InputException(
                "The homes' rule is out of range. Give a setpoint of 10 to 30 °C, "
                + "a gain and a largest offset above 0 and up to 5 K, "
                + "a dead band of 0.05 to 3 K and a window of 1 to 168 hours.");
        }
    }

    /// <summary>
    /// Hears a signal: gives the setpoint's offset, and remembers it. One that is absent or no number leaves the usual setpoint.
    /// </summary>
    public double Hear(List<double> history, double? signal)
    {
        if (signal is not { } p || !(Math.Abs(p) <= LargestSignal))
        {
            return 0;
        }

        var (mean, spread) = Moments(history);
        history.Add(p);
        history.RemoveRange(0, Math.Max(0, history.Count - (int)(WindowHours * StepsPerHour)));
        return spread == 0 ? 0 : Math.Clamp(-GainK * (p - mean) / spread, -MostOffsetK, MostOffsetK);
    }

    /// <summary>
    /// The signal that homes with this history turn into that offset. With no spread yet, any departure moves nothing and makes
    /// one.
    /// </summary>
    public double SignalFor(List<double> history, double offsetK)
    {
        var (mean, spread) = Moments(history);
        return spread > 0 ? mean - offsetK * spread / GainK : mean + Math.Max(1, Math.Abs(mean));
    }

    /// <summary>A spread that is no more than rounding counts as none.</summary>
    public static (double Mean, double Spread) Moments(List<double> history)
    {
        var mean = history.Count > 0 ? history.Average() : 0;
        var spread = history.Count > 0 ? Math.Sqrt(history.Average(p => (p - mean) * (p - mean))) : 0;
        return (mean, spread > 1e-9 * Math.Abs(mean) + 1e-100 ? spread : 0);
    }
}
