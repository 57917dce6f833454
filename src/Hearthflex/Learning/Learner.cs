using Hearthflex.Forecasting;
using Hearthflex.Numerics;

namespace Hearthflex.Learning;

/// <summary>
/// Draws <see cref="Calibration"/> from verified events. Each starts at its usual value and moves as far as the events warrant.
/// </summary>
internal static class Learner
{
    // Standard deviations before any event: of the delivered share, of each hour's own error, of the loss from one recent block,
    // and of the share's trend with temperature.
    private const double LevelSpread = 0.2, HourSpread = 0.05, FatigueSpread = 0.06, SpreadPerK = 0.01;

    /// <summary>The residual of a single event even with a perfect correction.</summary>
    private const double EventError = 0.04;

    public static Calibration Learn(IReadOnlyList<PastEvent> events, IReadOnlyList<string> nonResponders)
    {
        List<Replay> replays = [.. events.Where(past => past.Commands.Count > 0).Select(past => new Replay(past))];
        var delayMinutes = DelayFit.Of(replays);
        var delay = Duration.FromMinutes(delayMinutes.Mean);
        var rebound = ReboundCurve.Fit(replays, delay);

        // A top-down y is for a home that is blocked throughout, so it allows for late starts and for rotation.
        double BlockedHomes(Replay replay) =>
            Math.Max(1e-6, -Replay.Mean(rebound.Change(replay.Blocks, replay.Minutes, delay), replay.Start, replay.End));
        var withWeather = replays.FindAll(replay => double.IsFinite(replay.Past.TemperatureC));
        var topDown = withWeather.Count < TopDown.LeastEvents
            ? null
            : TopDown.Fit([.. withWeather.Select(replay => replay.Past)], [.. withWeather.Select(BlockedHomes)]).Model;

        var silent = nonResponders.ToHashSet();
        ModelledHome Hearing(ModelledHome home) => silent.Contains(home.Home.Id) ? home with { LoadFactor = 0 } : home;
        var modelled = withWeather.Where(replay => replay.IsModelled)
            .Select(replay => (Replay: replay,
                Kw: -Replay.Mean(replay.Modelled(new Obedience(1, delay), Hearing, all: true), replay.Start, replay.End)))
            .Where(each => each.Kw > 0.01).ToList();
        var usual = Obedience.Default.SuccessRate;
        if (modelled.Count == 0)
        {
            var unknown = new Estimate(usual, usual - 0.15, 1);
            return new Calibration(replays.Count, unknown, delayMinutes, nonResponders, new(0, 0, Estimate.Z90 * FatigueSpread),
                Correction.None, rebound, topDown, null, 0);
        }

        double[] noises = [.. modelled.Select(each => double.Hypot(EventError, each.Replay.Past.ReductionKw.Spread() / each.Kw))];
        var meanC = modelled.Average(each => each.Replay.Past.TemperatureC);
        double[] RowOf(Replay replay) => Row(replay.HourShares(), replay.Past.RecentBlocks, replay.Past.TemperatureC - meanC);
        var share = new Ridge(
            [.. modelled.Select(each => RowOf(each.Replay))],
            [.. modelled.Select(each => each.Replay.Past.ReductionKw.Mean / each.Kw - usual)],
            noises,
            [LevelSpread, FatigueSpread, SpreadPerK, .. Enumerable.Repeat(HourSpread, 24)]);

        // The success rate is the share delivered at the hours of the events. What no success rate could explain is the models'
        // error.
        double[] hoursSeen =
            [.. Enumerable.Range(0, 24).Select(hour => modelled.Average(each => each.Replay.HourShares()[hour]))];
        var rate = Estimate.Normal(usual + share.Predict(Row(hoursSeen, 0)), double.Hypot(0.02, share.Error(Row(hoursSeen, 0))));
        rate = new Estimate(Math.Clamp(rate.Mean, 0.05, 1), Math.Clamp(rate.P10, 0, 1), Math.Clamp(rate.P90, 0.05, 1));
        double[] hourFactors =
        [
            .. Enumerable.Range(0, 24)
                .Select(hour => Row([.. Enumerable.Range(0, 24).Select(other => other == hour ? 1.0 : 0)], 0))
                .Select(row => Math.Clamp((usual + share.Predict(row)) / rate.Mean, 0.2, 3)),
        ];
        var fatigue = Estimate.Normal(-share.Coefficients[1] / rate.Mean, Math.Sqrt(share.Covariance[1][1]) / rate.Mean);
        var obedience = new Obedience(rate.Mean, delay);
        var load = new Correction(hourFactors) { PerK = share.Coefficients[2] / rate.Mean, MeanC = meanC };
        var correction = ReboundFit([.. modelled.Select(each => each.Replay)], obedience, load, Hearing);

        (TopDown? Model, double Weight) blend = (null, 0);
        if (modelled.Count >= 2 * TopDown.LeastEvents)
        {
            double[] sizes =
                [.. modelled.Select(
                    each => BlockedHomes(each.Replay) * Math.Max(1e-6, SizePerCommandKw(each.Replay.Past, Hearing)))];
            var (model, residuals) = TopDown.Fit([.. modelled.Select(each => each.Replay.Past)], sizes);
            double[] relative = [.. residuals.Select((residual, i) => residual * sizes[i] / modelled[i].Kw)];
            blend = (model, Weight(share.HeldOutResiduals, relative, noises));
        }

        return new Calibration(
            replays.Count, rate, delayMinutes, nonResponders, fatigue, correction, rebound, topDown, blend.Model, blend.Weight);
    }

    private static double SizePerCommandKw(PastEvent past, Func<ModelledHome, ModelledHome> adjust)
    {
        var delivering = past.Commands.Where(command => command.From < past.Event.Window.End).Select(command => command.Home)
            .ToHashSet();
        return past.Homes.Where(home => delivering.Contains(home.Home.Id)).Select(adjust)
            .Select(home => home.LoadFactor * Calibration.SizeKw(home)).DefaultIfEmpty().Average();
    }

    /// <summary>
    /// A level, the fatigue, a trend with temperature, and a bump for each hour that spills into its neighbours.
    /// </summary>
    private static double[] Row(double[] hourShares, double recentBlocks, double warmerK = 0)
    {
        var bumps =
            hourShares.Select((share, hour) => share + 0.5 * (hourShares[(hour + 23) % 24] + hourShares[(hour + 1) % 24]));
        return [1, recentBlocks, warmerK, .. bumps];
    }

    /// <summary>The mix of two forecasts that would have missed least (Bates and Granger, 1969).</summary>
    private static double Weight(double[] ownResiduals, double[] topDownResiduals, double[] noises)
    {
        var rows = ownResiduals.Zip(topDownResiduals, noises).ToList();
        var apart = rows.Sum(row => Math.Pow((row.First - row.Second) / row.Third, 2));
        return Math.Clamp(rows.Sum(row => row.First * (row.First - row.Second) / (row.Third * row.Third)) / (apart + 4), 0, 1);
    }

    /// <summary>The rebound's height and energy that fit the measured recoveries best, by two steps of Gauss-Newton.</summary>
    private static Correction ReboundFit(
        List<Replay> replays, Obedience obedience, Correction correction, Func<ModelledHome, ModelledHome> adjust)
    {
        // Heat pumps wait some minutes before they restart. That wait is fitted too, lest a late rebound be taken for a low one.
        const double Nudge = 0.1, WaitSpreadMinutes = 3;
        var waitMinutes = 0;
        for (var pass = 0; pass < 2; pass++)
        {
            List<double[]> rows = [];
            List<double> values = [], noises = [];
            foreach (var replay in replays)
            {
                double[] Curve(double peak, double recovered) => replay.Modelled(obedience, home => adjust(home) with
                {
                    Correction = correction with
                    {
                        PeakFactor = correction.PeakFactor + peak,
                        RecoveredShare = correction.RecoveredShare + recovered,
                    },
                });
                double[] now = Curve(0, 0), higher = Curve(Nudge, 0), longer = Curve(0, Nudge);
                var recovery = Array.FindAll(replay.Measured, reading => reading.From >= replay.End);
                if (recovery.Length == 0)
                {
                    continue;
                }

                var noiseKw = double.Hypot(replay.NoiseKw, 0.3 * replay.Past.ReductionKw.Mean);

                // The whole recovery counts as one more reading, and a precise one, so that a misfit of shape cannot hide energy.
                var readings = recovery.Select(reading => (reading.From, reading.Until, reading.Kw, NoiseKw: noiseKw));
                var whole = (recovery[0].From, recovery[^1].Until, recovery.Average(reading => reading.Kw), noiseKw / 8);
                foreach (var (from, until, kw, noise) in readings.Append(whole))
                {
                    var shift = Math.Min(waitMinutes, from - 1);
                    double Kw(double[] curve, int later = 0) => Replay.Mean(curve, from - shift - later, until - shift - later);
                    var nowKw = Kw(now);
                    double[] row = [(Kw(higher) - nowKw) / Nudge, (Kw(longer) - nowKw) / Nudge, Kw(now, later: 1) - nowKw];
                    rows.Add(row);
                    values.Add(kw - nowKw + row[0] * (correction.PeakFactor - 1) + row[1] * (correction.RecoveredShare - 1)
                        + row[2] * shift);
                    noises.Add(noise);
                }
            }

            var change =
                rows.Count > 0 ? new Ridge(rows, values, noises, [0.25, 0.15, WaitSpreadMinutes]).Coefficients : [0, 0, 0];
            waitMinutes = (int)Math.Round(Math.Clamp(change[2], 0, 10));
            correction = correction with
            {
                PeakFactor = Math.Clamp(1 + change[0], 0.3, 3),
                RecoveredShare = Math.Clamp(1 + change[1], 0.2, 1.3),
            };
        }

        return correction;
    }
}
