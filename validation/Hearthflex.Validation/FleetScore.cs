using Hearthflex.Forecasting;
using Hearthflex.Homes;
using Hearthflex.Identification;
using Hearthflex.Numerics;
using Hearthflex.Workflows.Modelling;
using static Hearthflex.Validation.Markdown;

namespace Hearthflex.Validation;

/// <param name="RunningKw">Null if the home has no flexible load.</param>
internal sealed record TrueHome(string Kind, double? RunningKw);

internal sealed record TrueEvent(Interval Window, IReadOnlyCollection<string> Homes, double ReductionKw, double ReboundPeakKw);

/// <summary>Scores identification and forecasts on a fleet whose truth is known.</summary>
internal static class FleetScore
{
    public const string Header = "Method | Flexible homes identified | Others taken for flexible | Running power, median error | "
        + "Reduction, median error | bias | inside p10–p90 | Rebound peak, median error | bias | inside p10–p90";

    public static string Row(
        Trial trial, IdentificationMethod method, Dictionary<string, TrueHome> truth, IReadOnlyList<TrueEvent> events)
    {
        var models = trial.Fit(method);
        var forecasts = events.Select(one => Forecasts.Run(
            trial.Store,
            new ForecastRequest(one.Window)
            {
                Model = method == IdentificationMethod.Paper ? ForecastModel.Paper : ForecastModel.Auto,
                Flexibility = new Flexibility(100),
            },
            ids: one.Homes).Forecast).ToList();
        Detail($"Home ({method}) | Kind | True kW | Running kW | Reason", models.Select(model =>
            $"{model.Home} | {truth[model.Home].Kind} | {truth[model.Home].RunningKw:F2} | "
            + $"{model.RunningKw?.Mean:F2} | {model.Reason}"));
        Detail($"Event ({method}) | Minutes | °C | True reduction | Forecast | True peak | Forecast", events.Zip(
            forecasts,
            (one, forecast) => $"{one.Window.Start} | {one.Window.Duration.TotalMinutes} | {forecast.TemperatureC:F1} | "
                + $"{one.ReductionKw:F0} | {Range(forecast.ReductionKw)} | {one.ReboundPeakKw:F0} | {Range(forecast.ReboundPeakKw)}"));

        var flexible = models.ToLookup(model => truth[model.Home].RunningKw is not null);
        string Identified(bool kind) =>
            $"{flexible[kind].Count(model => model.Status == HomeStatus.Identified)} of {flexible[kind].Count()}";
        var running = flexible[true].Where(model => model.RunningKw is not null)
            .Select(model => (model.RunningKw!.Value.Mean, truth[model.Home].RunningKw!.Value));
        return $"{method.ToString().ToLowerInvariant()} | {Identified(true)} | {Identified(false)} | {MedianError(running)} | "
            + $"{Figures([.. forecasts.Zip(events, (forecast, one) => (forecast.ReductionKw, one.ReductionKw))])} | "
            + Figures([.. forecasts.Zip(events, (forecast, one) => (forecast.ReboundPeakKw, one.ReboundPeakKw))]);
    }

    private static string Range(Estimate value) => $"{value.Mean:F0} ({value.P10:F0}–{value.P90:F0})";

    private static string Figures(List<(Estimate Forecast, double Truth)> events) => events.Count == 0 ? "– | – | –"
        : $"{MedianError(events.Select(one => (one.Forecast.Mean, one.Truth)))} | "
        + $"{Error(events.Sum(one => one.Forecast.Mean), events.Sum(one => one.Truth))} | "
        + Percent(events.Average(one => one.Forecast.P10 <= one.Truth && one.Truth <= one.Forecast.P90 ? 1 : 0));
}
