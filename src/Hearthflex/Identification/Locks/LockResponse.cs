using Hearthflex.Homes;
using Hearthflex.Series;

namespace Hearthflex.Identification.Locks;

/// <summary>A home's mean lock, read as an experiment.</summary>
/// <param name="Count">How many locks were measured.</param>
/// <param name="Hours">How long they lasted.</param>
/// <param name="StepKw">The step down at the start, which is the flexible load.</param>
/// <param name="ModelledKw">What the home's model expected of that step.</param>
/// <param name="RunningKw">The step up at the end, which is all that the appliance can draw.</param>
/// <param name="ReboundKwh">The excess over the flexible load in the hour after the release.</param>
internal readonly record struct LockResponse(
    float Count, float Hours, float StepKw, float ModelledKw, float RunningKw, float ReboundKwh)
{
    public static LockResponse Measure(QuarterHours kw, IEnumerable<LockSeason> seasons, LoadModel model, Climate climate)
    {
        LockResponse[] each =
            [.. seasons.SelectMany(season => season.Periods, (season, period) => Of(kw, season.Days, period, model, climate))
            .Where(one => one.Count > 0 && float.IsFinite(one.ReboundKwh))];
        var count = each.Sum(one => one.Count);
        float Mean(Func<LockResponse, float> figure) => each.Sum(one => one.Count * figure(one)) / count;
        return count == 0 ? default : new(
            count, Mean(one => one.Hours), Mean(one => one.StepKw), Mean(one => one.ModelledKw), Mean(one => one.RunningKw),
            Mean(one => one.ReboundKwh));
    }

    /// <summary>Whether the locks stopped a load at all, and it came back higher.</summary>
    public bool IsTelling => StepKw > 0.1 && RunningKw > StepKw;

    /// <summary>
    /// The standard error of the step. Each finds the appliance on or off; and however many there are, they show only a few times
    /// of day.
    /// </summary>
    public double StepErrorKw => Math.Sqrt(StepKw * (RunningKw - StepKw) / Count + Math.Pow(0.15 * StepKw, 2));

    /// <summary>The true load over the modelled one: step and model, each weighted by how sure it is.</summary>
    public double LoadFactor(double levelError)
    {
        // The step shows one time of day, and measured heat pumps' hours stray from their day's mean by about this share.
        const double SpreadOfHours = 0.3;
        var trust = 1 / (1 + Math.Pow(double.Hypot(StepErrorKw / Math.Max(StepKw, ModelledKw), SpreadOfHours) / levelError, 2));
        return IsTelling ? Math.Clamp(double.Lerp(1, StepKw / ModelledKw, trust), 1 / 3.0, 3) : 1;
    }

    /// <summary>One lock's mean course over those of these days on which the home heats.</summary>
    private static LockResponse Of(QuarterHours kw, int[] season, LockPeriod period, LoadModel model, Climate climate)
    {
        const int Hour = QuarterHours.PerHour;
        var (from, until) = QuarterHours.Slots(period);
        OperatingPoint Modelled(int day) =>
            climate.At(kw.At(day, from - Hour / 2)) is { IsKnown: true } weather ? model.At(weather) : default;
        var days = Array.FindAll(season, day =>
            period.StartsOn(kw.Weekday(day)) && float.IsFinite(kw.Mean(day, from - Hour, until + Hour))
            && Modelled(day) is { IsCooling: false } point && point.ExpectedKw > 0.1 * point.RunningKw);
        if (days.Length == 0 || until - from < Hour)
        {
            return default;
        }

        float Kw(int first, int last) => Enumerable.Range(first, last - first).Average(slot => kw.Usual(days, slot));
        var stepKw = Kw(from - Hour, from) - Kw(from + 1, from + Hour);
        var floorKw = Kw(Math.Max(from + 1, until - Hour), until);
        var runningKw = Math.Max(Kw(until, until + 1), Kw(until + 1, until + 2)) - floorKw;

        // Receivers switch some minutes late, so the hour counts from when the load came back.
        var late = Math.Clamp(1 - (Kw(until, until + 1) - floorKw) / runningKw, 0, 1);
        var firstKw = Kw(until, until + Hour) - floorKw + late * (Kw(until + Hour, until + Hour + 1) - floorKw) / Hour;

        // The sun or a timer may have lowered the need since the lock began. This hour lies two thirds of the way to the next.
        var needKw = float.Lerp(stepKw, float.MinNumber(stepKw, Kw(until + Hour + 1, until + 2 * Hour + 1) - floorKw), 2 / 3f);
        return new(
            days.Length, (float)period.Minutes / 60, stepKw, (float)days.Average(day => Modelled(day).ExpectedKw), runningKw,
            firstKw - needKw);
    }
}
