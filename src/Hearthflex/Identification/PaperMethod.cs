using Hearthflex.Series;

namespace Hearthflex.Identification;

/// <summary>
/// The identification of Müller and Jansen (2018), section IV (arXiv:1806.07670). The paper gives no rules for rejection: these
/// are ours.
/// </summary>
internal static class PaperMethod
{
    private const int FewestDays = 7, FewestCycles = 20;
    private const double LeastRatedKw = 0.3, LeastRangeK = 3;

    public static IdentifiedHome Identify(string home, TimeSeries kw, Climate climate)
    {
        HomeModel Verdict(HomeStatus status, string reason) =>
            new(home, IdentificationMethod.Paper, status, reason, climate.Zone.Id);
        IdentifiedHome Rejected(HomeStatus status, string reason) => new(Verdict(status, reason), [], null);

        var hourlyKw = kw.Resample(climate.Start, Duration.FromHours(1), climate.Hours.Length);
        var hours = Enumerable.Range(0, hourlyKw.Count).Where(i => climate.Hours[i].IsKnown && !float.IsNaN(hourlyKw[i]))
            .ToList();
        if (hours.Count < 24 * FewestDays)
        {
            return Rejected(
                HomeStatus.InsufficientData,
                $"Fewer than {FewestDays} days have both readings and weather. Import more of them.");
        }

        var switches = PaperSwitches.Find(kw);
        var cycles = Cycle.Of(switches?.Runs ?? [], kw, climate);
        if (switches is null || switches.RatedKw.Mean < LeastRatedKw || cycles.Count < FewestCycles)
        {
            return Rejected(HomeStatus.NoFlexibleLoad, "No large appliance switches on and off regularly.");
        }

        double coldestC = cycles.Min(cycle => cycle.TemperatureC), warmestC = cycles.Max(cycle => cycle.TemperatureC);
        if (warmestC - coldestC < LeastRangeK)
        {
            return Rejected(
                HomeStatus.InsufficientData, "The outdoor temperature hardly changes between cycles. Import more weeks.");
        }

        var model = PaperRates.Fit(switches.RatedKw.Mean, cycles);
        if (!(model.LossSlope < 0))
        {
            return Rejected(
                HomeStatus.NoFlexibleLoad, "The pauses between runs do not shorten in the cold, as those of heating would.");
        }

        var flexibleKw = Separate(kw, switches);
        var (explained, levelError) = Score(model, flexibleKw, climate, hours);
        var identified = Verdict(HomeStatus.Identified, "Heating that switches on and off, measured from its cycles.") with
        {
            RunningKw = switches.RatedKw,
            Quality = new FitQuality(hours.Count / 24, explained, levelError, coldestC, warmestC),
            Paper = model,
        };
        return new IdentifiedHome(identified, switches.Runs, flexibleKw);
    }

    private static TimeSeries Separate(TimeSeries kw, PaperSwitches switches)
    {
        var values = Array.ConvertAll(kw.Values.ToArray(), value => float.IsNaN(value) ? value : 0);
        foreach (var run in switches.Runs)
        {
            double from = (run.Start - kw.Start) / kw.Step, until = (run.End - kw.Start) / kw.Step;
            for (var i = (int)from; i < Math.Min(until, values.Length); i++)
            {
                values[i] += (float)(switches.RatedKw.Mean * (Math.Min(until, i + 1) - Math.Max(from, i)));
            }
        }

        return new TimeSeries(kw.Start, kw.Step, values);
    }

    /// <summary>Compares the model with the runs it was fitted to, in spells of 24 usable hours.</summary>
    private static (double Explained, double LevelError) Score(
        PaperModel model, TimeSeries flexibleKw, Climate climate, List<int> hours)
    {
        var hourlyKw = flexibleKw.Resample(climate.Start, Duration.FromHours(1), climate.Hours.Length);
        var days = hours.Chunk(24).Where(day => day.Length == 24).Select(day => (
            SeenKw: (double)day.Average(hour => hourlyKw[hour]),
            ModelKw: day.Average(hour => model.At(climate.Hours[hour].TemperatureC).ExpectedKw))).ToList();
        double meanKw = days.Average(day => day.SeenKw), biasKw = days.Average(day => day.ModelKw) - meanKw;
        var variance = days.Average(day => Math.Pow(day.SeenKw - meanKw, 2));
        var residual = days.Average(day => Math.Pow(day.SeenKw - day.ModelKw, 2));
        return (
            variance > 0 ? Math.Max(0, 1 - residual / variance) : 0,
            meanKw > 0 ? Math.Min(1, Math.Sqrt(biasKw * biasKw + residual / days.Count) / meanKw) : 1);
    }
}
