using Hearthflex.Forecasting;
using Hearthflex.Numerics;
using Hearthflex.Planning;

namespace Hearthflex.Learning;

/// <summary>Forecasts from past events alone: the top-down reduction for each home, along the learnt curve.</summary>
internal static class PortfolioForecast
{
    private const double ShapeError = 0.2;
    private const int Step = ResponseCurve.StepMinutes;

    /// <remarks>With no model of a home there is no comfort limit either, so only contracts and availability leave homes out.</remarks>
    public static Forecast Of(IReadOnlyList<ModelledHome> homes, ForecastRequest request, Lessons? lessons)
    {
        var window = request.CheckedWindow();
        if (lessons?.TopDown is not { } model)
        {
            throw new InputException(
                $"The portfolio model needs {TopDown.LeastEvents} verified decreases. Run 'hearthflex verify --all' and then 'hearthflex learn'.");
        }

        var available = homes.Where(home => home.Home.IsAvailable(window, home.Climate.Zone)).ToList();
        var count = available.Count(home => (home.Home.MaxBlock ?? ComfortLimit.DefaultMaxBlock) >= window.Duration);
        var temperatureC = new Outlook(window, window).TemperatureC(homes);
        if (double.IsNaN(temperatureC))
        {
            throw new InputException($"There is no weather for {window.Start}. Import a forecast, or give --temperature.");
        }

        var perHomeKw = model.PerHomeKw(temperatureC, PastEvent.HourOfDayAt(window, homes[0].Climate.Zone), count);
        var totalKw = count * perHomeKw.Mean * request.Obedience.SuccessRate / lessons.SuccessRate.Mean;
        var error = perHomeKw.Mean > 0 ? (perHomeKw.P90 - perHomeKw.Mean) / Estimate.Z90 / perHomeKw.Mean : 0;
        var end = (int)Math.Round(window.Duration.TotalMinutes);
        var until = end + (int)FlexEvent.Recovery.TotalMinutes;
        var change = lessons.Rebound.Change([new(new Stretch(0, end), 1)], until + Step, request.Obedience.Delay);
        var none = new double[change.Length];
        var curve = new ResponseCurve(
            [.. change.Select(share => totalKw * Math.Max(0, -share))],
            [.. change.Select(share => totalKw * Math.Max(0, share))],
            none,
            none,
            0,
            error,
            double.Hypot(error, ShapeError));
        var counts = new HomeCounts(
            count, available.Count - count, homes.Count - available.Count, 0, temperatureC < model.ColdestC - 1 || temperatureC > model.WarmestC + 1 ? count : 0);
        return new Forecast(
            window,
            ForecastModel.Portfolio,
            curve.ReductionKw(0, end),
            curve.ReboundPeakKw(end, until),
            curve.EnergyKwh(end, until),
            [
                .. Enumerable.Range(0, (until + Step - 1) / Step)
                    .Select(step => new CurvePoint(window.Start + Duration.FromMinutes(Step * step), curve.ChangeKw(Step * step, Step * step + Step))),
            ],
            counts,
            temperatureC);
    }
}
