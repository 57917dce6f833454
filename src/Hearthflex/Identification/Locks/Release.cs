using Hearthflex.Homes;
using Hearthflex.Numerics;

namespace Hearthflex.Identification.Locks;

/// <summary>How well some days' readings fit a lock. Levels are shares of the appliance's power.</summary>
/// <param name="Drop">The step down at the start, in standard errors; <paramref name="Rise"/> is the step up at the end.</param>
/// <param name="Clarity">1 for a flat floor that every day leaves at once. Runs, slopes and blurred edges take from it.</param>
/// <param name="Edge">How far the load falls at the start.</param>
/// <param name="IsSharp">Whether both edges lie just here, as a relay makes them and a thermostat does not.</param>
internal readonly record struct LockEvidence(LockPeriod Period, double Drop, double Rise, double Clarity, double Edge,
    bool IsSharp)
{
    public double Score => Clarity + Edge;
}

/// <summary>
/// A time of day at which the load steps up, day after day. Readings count by where they lie between the floor before the step
/// and the level after it, so that no oven or car outweighs the appliance.
/// </summary>
internal sealed class Release
{
    /// <summary>Less than any heat pump draws.</summary>
    public const float LeastKw = 0.25f;

    private readonly QuarterHours _kw;
    private readonly int[] _days;
    private readonly int _slot;
    private readonly float _floorKw, _stepKw;
    private readonly float?[] _levels = new float?[QuarterHours.PerDay];

    public Release(QuarterHours kw, int[] days, int slot)
    {
        (_kw, _days, _slot) = (kw, days, slot);
        _floorKw = Sample.Quantile(Array.ConvertAll(days, day => kw.Mean(day, slot - 2, slot)), 0.5);
        _stepKw = Sample.Quantile(Array.ConvertAll(days, day => Math.Max(kw[day, slot], kw[day, slot + 1])), 0.5) - _floorKw;
    }

    public bool Shows => _stepKw > LeastKw;

    /// <summary>
    /// The share of the whole day for which the load is up. A water heater's timer makes a step too, but little of this.
    /// </summary>
    public double Duty => Sample.Mean([.. Enumerable.Range(0, QuarterHours.PerDay).Select(Level)]);

    /// <summary>The lock that starts at that slot and ends here. Its first quarter-hour may be locked only in part.</summary>
    public LockEvidence After(int from)
    {
        double sum = 0, highest = 0;
        var last = Math.Max(from + 2, _slot - 1);
        for (var slot = from + 1; slot < last; slot++)
        {
            sum += Level(slot);
            highest = Math.Max(highest, Level(slot));
        }

        var floor = sum / (last - from - 1);
        var up = Math.Max(Level(_slot), Level(_slot + 1)) - Level(_slot - 2);
        var clarity = up - floor - 2 * (highest - floor) - Math.Abs(Level(from + 1) - floor) - Math.Abs(Level(_slot - 1) - floor);

        // Where missing readings hide the start, the lock is taken to begin as they end.
        var before = float.IsNaN(Level(from - 1)) && !float.IsNaN(Level(from)) ? 0.5 : Level(from - 1);
        var edge = before - Level(from + 1);
        var isSharp = Level(_slot) - Level(_slot - 2) > 0.3 * up && Level(_slot - 1) - Level(_slot - 2) <= 0.3 * up
            && before - Level(from) > 0.3 * edge && Level(from + 1) - floor < 0.3 * edge && highest - floor < 0.7 * edge;
        var period = new LockPeriod(QuarterHours.Time(from), QuarterHours.Time(_slot));
        var fall = before - (Level(from) + Level(from + 1)) / 2;
        return new(period, Contrast(from - 2, from + 1), Contrast(_slot, _slot - 2), clarity, fall, isSharp);
    }

    /// <summary>The mean level at that time of day.</summary>
    public float Level(int slot) => _levels[(slot + QuarterHours.PerDay) % QuarterHours.PerDay]
        ??= (_kw.Usual(_days, slot, _floorKw, _floorKw + _stepKw) - _floorKw) / _stepKw;

    /// <summary>One half hour over another of the same day, in standard errors.</summary>
    private double Contrast(int high, int low)
    {
        // Keeps a meter without noise from proving anything.
        const double LeastVariance = 0.01;
        float On(int day, int slot) => Math.Clamp((_kw[day, slot] - _floorKw) / _stepKw, 0, 1);
        double sum = 0, squares = 0, count = 0;
        foreach (var day in _days)
        {
            var step = (On(day, high) + On(day, high + 1) - On(day, low) - On(day, low + 1)) / 2;
            if (!float.IsNaN(step))
            {
                (sum, squares, count) = (sum + step, squares + step * step, count + 1);
            }
        }

        return sum / Math.Sqrt(squares - sum * sum / count + count * LeastVariance);
    }
}
