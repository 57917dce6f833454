namespace Hearthflex.Forecasting;

/// <summary>
/// A sum of steps and ramps over minutes. Adding one costs the same however long it lasts, which is what lets a
/// forecast take in a hundred thousand homes at once.
/// </summary>
internal sealed class Polyline(int minutes)
{
    private readonly double[] _steps = new double[minutes + 1], _bends = new double[minutes + 1];

    /// <summary>Adds <paramref name="value"/> from one minute until another.</summary>
    public void AddLevel(double from, double until, double value)
    {
        Spread(_steps, from, value);
        Spread(_steps, until, -value);
    }

    /// <summary>Adds a ramp that rises by <paramref name="change"/> and then holds.</summary>
    public void AddRamp(double from, double duration, double change)
    {
        duration = Math.Max(duration, 1e-3);
        Spread(_bends, from, change / duration);
        Spread(_bends, from + duration, -change / duration);
    }

    /// <summary>The mean of each minute.</summary>
    public double[] Values()
    {
        var values = new double[minutes];
        double level = 0, slope = 0;
        for (var i = 0; i < minutes; i++)
        {
            level += _steps[i];
            slope += _bends[i];
            values[i] = level + slope / 2;
            level += slope;
        }

        return values;
    }

    private void Spread(double[] changes, double minute, double change)
    {
        if (minute < minutes)
        {
            var index = (int)Math.Max(0, minute);
            var late = Math.Max(0, minute) - index;
            changes[index] += change * (1 - late);
            changes[index + 1] += change * late;
        }
    }
}
