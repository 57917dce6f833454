using System.Numerics.Tensors;

namespace Hearthflex.Forecasting;

/// <summary>How homes follow commands: some never do, and the rest do so late.</summary>
public sealed record Obedience
{
    /// <summary>Delays spread evenly between these multiples of their mean: 2 to 8 minutes by default.</summary>
    internal const double ShortestDelay = 0.4, LongestDelay = 1.6;

    /// <summary>
    /// The multiple of the mean delay by which five commands in six have arrived, and so how early they are sent.
    /// </summary>
    internal const double LeadDelay = 1.4;

    /// <summary>Figures of your own.</summary>
    /// <param name="successRate">The share of commands that are obeyed: above 0, at most 1.</param>
    /// <param name="delay">The mean, up to 30 minutes; delays are taken to spread evenly from 0.4 to 1.6 times this.</param>
    public Obedience(double successRate, Duration delay)
    {
        if (successRate is not (> 0 and <= 1))
        {
            throw new InputException(
                $"Success rate {successRate} is out of range. Give a share above 0 and at most 1, such as 0.88.");
        }

        if (delay < Duration.Zero || delay > Duration.FromMinutes(30))
        {
            throw new InputException($"A delay of {delay.TotalMinutes} minutes is out of range. Give 0 to 30 minutes.");
        }

        SuccessRate = successRate;
        Delay = delay;
    }

    /// <summary>
    /// The field trials' figures: the success rate of Müller and Jansen (2018), the delay of Ziras et al. (2019).
    /// </summary>
    public static Obedience Default { get; } = new(0.88, Duration.FromMinutes(5));

    /// <summary>The share of commands that are obeyed.</summary>
    public double SuccessRate { get; }

    /// <summary>The mean time from a command to its effect.</summary>
    public Duration Delay { get; }

    /// <summary>Spreads each minute's value evenly over the range of delays.</summary>
    internal double[] Delayed(double[] values)
    {
        const int Parts = 12;
        var shares = new double[(int)(LongestDelay * Delay.TotalMinutes) + 2];
        for (var part = 0; part < Parts; part++)
        {
            var delay = Delay.TotalMinutes * double.Lerp(ShortestDelay, LongestDelay, (part + 0.5) / Parts);
            shares[(int)delay] += (1 - delay % 1) / Parts;
            shares[(int)delay + 1] += delay % 1 / Parts;
        }

        var delayed = new double[values.Length];
        for (var late = 0; late < Math.Min(shares.Length, values.Length); late++)
        {
            var arrived = delayed.AsSpan(late);
            TensorPrimitives.MultiplyAdd<double>(values.AsSpan(..^late), shares[late], arrived, arrived);
        }

        return delayed;
    }
}
