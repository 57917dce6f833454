using Hearthflex.Series;

namespace Hearthflex.Identification;

/// <summary>A pause and the run after it. Rates are per hour: Müller and Jansen (2018), eq. 7 and 17.</summary>
/// <param name="TemperatureC">Outdoors, in the middle of the cycle.</param>
internal readonly record struct Cycle(float TemperatureC, double OffHours, double OnHours)
{
    public double LossRate => 1 / OffHours;

    public double ChargeRate => 1 / OnHours + 1 / OffHours;

    public double DutyCycle => OnHours / (OnHours + OffHours);

    /// <summary>The cycles that have weather and no gap in <paramref name="kw"/>.</summary>
    public static List<Cycle> Of(IReadOnlyList<Interval> runs, TimeSeries kw, Climate climate)
    {
        var cycles = new List<Cycle>(runs.Count);
        for (var i = 1; i < runs.Count; i++)
        {
            var whole = new Interval(runs[i - 1].End, runs[i].End);
            var hour = (int)Math.Floor(((whole.Start - climate.Start).TotalHours + (whole.End - climate.Start).TotalHours) / 2);
            if (hour >= 0 && hour < climate.Hours.Length && climate.Hours[hour].IsKnown
                && runs[i].Start > whole.Start && runs[i].End > runs[i].Start && !double.IsNaN(kw.Mean(whole)))
            {
                cycles.Add(new Cycle(
                    climate.Hours[hour].TemperatureC, (runs[i].Start - whole.Start).TotalHours, runs[i].Duration.TotalHours));
            }
        }

        return cycles;
    }
}
