using Hearthflex.Forecasting;
using Hearthflex.Homes;
using Hearthflex.Identification;
using Hearthflex.Learning;
using Hearthflex.Planning;
using Hearthflex.Storage;
using Hearthflex.Workflows.Modelling;
using Hearthflex.Workflows.Verifying;

namespace Hearthflex.Workflows.Learning;

/// <summary>
/// Replays the stored decreases in order, forecasting each from what was known before it. It leaves models and calibration as they are.
/// </summary>
internal sealed record Backtest
{
    public ForecastModel Model { get; init; }

    /// <summary>How old the homes' models may grow before they are fitted again.</summary>
    public Duration Refit { get; init; } = Duration.FromDays(7);

    /// <summary>What is assumed until the first event has been learnt from, and throughout by the paper's model.</summary>
    public Obedience Initial { get; init; } = Obedience.Default;

    public BacktestResult Run(Store store, Action<double>? progress = null, CancellationToken cancellation = default)
    {
        Verify.Missing(store, cancellation);
        var record = new EventRecord(store);
        var fitter = new HomeFitter(store);
        var all = store.Homes.All();
        var rows = new List<BacktestRow>();
        var skipped = new List<string>();
        (Instant At, List<(Home, HomeModel)> Models, Dictionary<string, ModelledHome> Homes, IReadOnlyList<string> NonResponders)? fit = null;
        Calibration? calibration = null;
        foreach (var (index, each) in record.Verified.Index())
        {
            cancellation.ThrowIfCancellationRequested();
            var flexEvent = each.Event;
            var now = each.Event.Commands.Select(command => command.From).Append(each.Event.Window.Start).Min();
            if (fit is null || (now - fit.Value.At >= Refit && Model != ForecastModel.Portfolio))
            {
                var models = all.AsParallel().AsOrdered().WithCancellation(cancellation)
                    .Select(home => (
                        home with { OptedOut = false, DayOff = null }, fitter.Fit(home, Forecasts.MethodOf(Model), until: now).Model))
                    .ToList();
                var homes = record.Modelled(models);
                fit = (now, models, homes, record.NonRespondingHomes(homes, now, cancellation));
            }

            var earlier = record.Verified.Where(other => other.Recovery.End <= now)
                .Select(other => record.Past(other, fit.Value.Homes)).ToList();
            calibration = earlier.Count > 0 && Model != ForecastModel.Paper ? Learner.Learn(earlier, fit.Value.NonResponders) : null;
            var measured = each.MeasuredHomes.ToHashSet();
            var commanded =
                record.Modelled([.. fit.Value.Models.Where(pair => measured.Contains(pair.Item1.Id))], knownAt: now).Values.ToList();
            if (Forecast(
                record, flexEvent with { Commands = [.. flexEvent.Commands.Where(command => measured.Contains(command.Home))] },
                commanded, calibration, (int)each.AtMeter.Step.TotalMinutes) is { } forecast)
            {
                rows.Add(new BacktestRow(
                    flexEvent.Id, flexEvent.Window.Start, forecast.Model, forecast.TemperatureC, forecast.ReductionKw, each.ReductionKw,
                    forecast.ReboundPeakKw, each.IfMeasured(each.ReboundPeakKw), each.ShareOfLoad?.Mean ?? double.NaN));
            }
            else
            {
                skipped.Add(flexEvent.Id);
            }

            progress?.Invoke((index + 1.0) / record.Verified.Count);
        }

        return rows.Count > 0
            ? new BacktestResult(rows, skipped, calibration)
            : throw new InputException(
                "No event had enough before it to be forecast. Import readings and weather from before the events.");
    }

    private Forecast? Forecast(EventRecord record, FlexEvent flexEvent, List<ModelledHome> homes, Calibration? calibration, int stepMinutes)
    {
        var request = new ForecastRequest(flexEvent.Window) { Model = Model, Obedience = calibration?.Obedience() ?? Initial };
        var identified = homes.FindAll(home => home.Model.Status == HomeStatus.Identified);
        if (Model != ForecastModel.Portfolio && identified.Count > 0)
        {
            return identified.TrueForAll(home => home.Climate.Covers(flexEvent.Window))
                ? Forecaster.Replay(calibration?.Apply(homes, flexEvent.Window, record.Events) ?? homes, flexEvent, request, stepMinutes)
                : null;
        }

        return calibration?.TopDown is not null && homes.Exists(home => home.Climate.Covers(flexEvent.Window))
            ? PortfolioForecast.Of(homes, flexEvent.Commands, request, calibration, stepMinutes)
            : null;
    }
}
