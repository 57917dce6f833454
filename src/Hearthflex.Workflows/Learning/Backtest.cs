using Hearthflex.Forecasting;
using Hearthflex.Homes;
using Hearthflex.Identification;
using Hearthflex.Learning;
using Hearthflex.Planning;
using Hearthflex.Storage;
using Hearthflex.Workflows.Events;
using Hearthflex.Workflows.Modelling;
using Hearthflex.Workflows.Thermal;
using Hearthflex.Workflows.Verifying;

namespace Hearthflex.Workflows.Learning;

/// <summary>
/// Replays the stored events in order, forecasting each from what was known before it. It leaves models and
/// calibration as they are.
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
        var rows = record.Offers.ConvertAll(offer => OfferRow(record, offer.ModelledKw, offer.Verified));
        var skipped = new List<string>();
        Fit? fit = null;
        Calibration? calibration = null;
        foreach (var (index, each) in record.Verified.Index())
        {
            cancellation.ThrowIfCancellationRequested();
            var flexEvent = each.Event;
            var now = flexEvent.Commanded().Start;
            if (fit is null || (now - fit.At >= Refit && Model != ForecastModel.Portfolio))
            {
                var models = ModelsAt(store, now, cancellation);
                var homes = record.Modelled(models);
                fit = new Fit(now, models, homes, record.NonRespondingHomes(homes, now, cancellation));
            }

            var earlier = record.Verified.Where(other => other.Recovery.End <= now)
                .Select(other => record.Past(other, fit.Homes)).ToList();
            calibration = earlier.Count > 0 && Model != ForecastModel.Paper ? Learner.Learn(earlier, fit.NonResponders) : null;
            var measured = each.MeasuredHomes.ToHashSet();
            var commanded = record.Modelled(fit.Models.Where(pair => measured.Contains(pair.Home.Id)), knownAt: now)
                .Values.ToList();
            var measuredPart =
                flexEvent with { Commands = [.. flexEvent.Commands.Where(command => measured.Contains(command.Home))] };
            var stepMinutes = (int)each.AtMeter.Step.TotalMinutes;
            if (Forecast(store, measuredPart, commanded, calibration, stepMinutes) is { } forecast)
            {
                rows.Add(new BacktestRow(
                    flexEvent.Id, flexEvent.Window.Start, forecast.Model, forecast.TemperatureC, forecast.ReductionKw,
                    each.ReductionKw,
                    forecast.ReboundPeakKw, each.IfMeasured(each.ReboundPeakKw), each.ShareOfLoad?.Mean ?? double.NaN));
            }
            else
            {
                skipped.Add(flexEvent.Id);
            }

            progress?.Invoke((index + 1.0) / record.Verified.Count);
        }

        return rows.Count > 0
            ? new BacktestResult([.. rows.OrderBy(row => row.Start)], skipped, calibration)
            : throw new InputException(
                "No event had enough before it to be forecast. Import readings and weather from before the events.");
    }

    /// <summary>The offer's own amplitude, corrected by the offers before it alone. Its rebound is not tested.</summary>
    private static BacktestRow OfferRow(EventRecord record, double modelledKw, VerifiedEvent verified)
    {
        var result = verified.Result;
        var start = result.Event.Window.Start;
        var forecast = verified.Details.Plan?.Forecast;
        var reductionKw = result.Event.Direction == Direction.Increase ? -modelledKw : modelledKw;
        return new BacktestRow(
            verified.Id, start, ForecastModel.Auto, forecast?.TemperatureC ?? double.NaN,
            CurveForecast.Times(record.DeliveryOfOffers(start).Share, reductionKw), result.ReductionKw,
            forecast?.ReboundPeakKw ?? default, null, result.ShareOfLoad?.Mean ?? double.NaN);
    }

    /// <summary>Each home's model from its meter and its thermostat's log, as far as they went then.</summary>
    private List<(Home Home, HomeModel Model)> ModelsAt(Store store, Instant now, CancellationToken cancellation)
    {
        var fitter = new HomeFitter(store);
        var method = Forecasts.MethodOf(Model);
        var metered = store.Homes.All().AsParallel().AsOrdered().WithCancellation(cancellation)
            .Select(home => (Home: home with { OptedOut = false, DayOff = null }, fitter.Fit(home, method, until: now).Model))
            .ToList();
        if (Model != ForecastModel.Auto)
        {
            return metered;
        }

        var rated = metered.Select(each => each.Home with { RatedKw = each.Home.RatedKw ?? each.Model.RunningKw?.Mean });
        var thermal = FitThermal.Fit(
            new ThermostatHomes(store).Exactly(rated), method, new Interval(null, now), null, cancellation)
            .ToDictionary(fit => fit.Home, fit => fit.Model);
        return metered.ConvertAll(
            each => thermal.GetValueOrDefault(each.Home.Id) is { } model ? (each.Home, each.Model.With(model)) : each);
    }

    private Forecast? Forecast(
        Store store, FlexEvent flexEvent, List<ModelledHome> homes, Calibration? calibration, int stepMinutes)
    {
        var request = new ForecastRequest(flexEvent.Window) { Model = Model, Obedience = calibration?.Obedience() ?? Initial };
        var identified = homes.FindAll(home => home.Model.Status == HomeStatus.Identified);
        if (Model != ForecastModel.Portfolio && identified.Count > 0)
        {
            return identified.TrueForAll(home => home.Climate.Covers(flexEvent.Window))
                ? Forecaster.Replay(StoredCalibration.Apply(store, calibration, homes, request), flexEvent, request, stepMinutes)
                : null;
        }

        return calibration?.TopDown is not null && homes.Exists(home => home.Climate.Covers(flexEvent.Window))
            ? PortfolioForecast.Of(homes, flexEvent.Commands, request, calibration, stepMinutes)
            : null;
    }

    private sealed record Fit(
        Instant At, List<(Home Home, HomeModel Model)> Models, Dictionary<string, ModelledHome> Homes,
        List<string> NonResponders);
}
