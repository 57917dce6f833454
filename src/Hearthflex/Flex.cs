using Hearthflex.Forecasting;
using Hearthflex.Homes;
using Hearthflex.Identification;
using Hearthflex.Planning;
using Hearthflex.Series;
using Hearthflex.Thermal;
using Hearthflex.Verification;

namespace Hearthflex;

/// <summary>
/// The library's entry points, one for each stage of the loop. They check their arguments, keep no state and may be called
/// from any number of threads.
/// </summary>
public static class Flex
{
    /// <summary>Learns a home's heating and cooling from its meter. If the data supports no model, the result says why.</summary>
    /// <param name="home">What is known of it beforehand.</param>
    /// <param name="meterKw">Its mean net power in kW. Blank the hours of events with <see cref="TimeSeries.Without"/>.</param>
    /// <param name="climate">The weather observed during the readings.</param>
    /// <param name="method">How it is learnt.</param>
    /// <exception cref="InputException">An argument cannot be used.</exception>
    public static HomeModel Identify(
        Home home, TimeSeries meterKw, Climate climate, IdentificationMethod method = IdentificationMethod.Auto)
    {
        Arguments.Home(home);
        ArgumentNullException.ThrowIfNull(meterKw);
        Arguments.Climate(climate);
        Require.Defined(method);
        return meterKw.Count == 0
            ? new HomeModel(home.Id, method, HomeStatus.InsufficientData, "The home has no readings.", climate.Zone.Id)
            : Identifier.Identify(home, meterKw, climate, method).Model;
    }

    /// <summary>Learns a home's rooms from its thermostat. If the log supports no model, the result says why.</summary>
    /// <param name="home">If the log has run times but no power, it must give <see cref="Home.RatedKw"/>.</param>
    /// <param name="log">Blank the hours of events with <see cref="ThermostatLog.Without"/>.</param>
    /// <param name="climate">The weather observed during the log.</param>
    /// <param name="method">How it is learnt.</param>
    /// <exception cref="InputException">An argument cannot be used.</exception>
    public static ThermalFit FitThermal(
        Home home, ThermostatLog log, Climate climate, IdentificationMethod method = IdentificationMethod.Auto)
    {
        Arguments.Home(home);
        Arguments.Log(home, log);
        Arguments.Climate(climate);
        Require.Defined(method);
        return ThermalFitter.Fit(home, log, climate, method);
    }

    /// <summary>
    /// A home's model with its thermal fit added, for forecasts and plans to use; unchanged if the fit has no model. For a home
    /// without a meter, start from the model of an empty series.
    /// </summary>
    /// <exception cref="InputException">The two are of different homes.</exception>
    public static HomeModel Combine(HomeModel model, ThermalFit fit)
    {
        ArgumentNullException.ThrowIfNull(model);
        ArgumentNullException.ThrowIfNull(fit);
        if (model.Home != fit.Home)
        {
            throw new InputException(
                $"The thermal fit of home '{fit.Home}' was given for home '{model.Home}'. Give each home its own.");
        }

        return fit.Model is null ? model : model.With(fit.Model);
    }

    /// <summary>What the homes shed if all that can bear it are stopped for the window, and what rebound follows.</summary>
    /// <param name="homes">Each with weather that covers the window.</param>
    /// <param name="request">The window, and what is assumed of the homes.</param>
    /// <exception cref="InputException">An argument cannot be used.</exception>
    public static Forecast Forecast(IReadOnlyList<ModelledHome> homes, ForecastRequest request)
    {
        Arguments.Portfolio(homes, request);
        return Forecaster.Forecast(homes, request);
    }

    /// <summary>Chooses homes and times that deliver a reduction within each household's comfort and contract.</summary>
    /// <param name="homes">Each with weather that covers the window.</param>
    /// <param name="request">The target and the limits.</param>
    /// <param name="otherEvents">Events before and after, which count against each home's rest and daily limits.</param>
    /// <exception cref="InputException">An argument cannot be used.</exception>
    /// <exception cref="CannotMeetException">The target or the rebound limit is out of reach.</exception>
    public static Plan Plan(IReadOnlyList<ModelledHome> homes, PlanRequest request, IReadOnlyList<FlexEvent>? otherEvents = null)
    {
        ArgumentNullException.ThrowIfNull(request);
        Arguments.Portfolio(homes, request.Event);
        Require.Defined(request.Release);
        Require.Defined(request.Selection);
        otherEvents ??= [];
        Require.NoNulls(otherEvents);
        return new Planner(homes, request, otherEvents).Plan();
    }

    /// <summary>Measures what an event delivered, against an estimate of the load without it.</summary>
    /// <param name="flexEvent">The event as it was run.</param>
    /// <param name="metersKw">
    /// By home, its mean net power in kW, control homes included. The 56 days before the event are used, and the 3 hours after
    /// its last release.
    /// </param>
    /// <param name="climate">The weather of that time, and the portfolio's zone.</param>
    /// <param name="otherEvents">Other events of that time, whose hours are left out of the baseline.</param>
    /// <param name="baseline">A baseline's name, such as <c>10-in-10</c>.</param>
    /// <exception cref="InputException">An argument cannot be used, or the readings are too few for this baseline.</exception>
    public static Verified Verify(
        FlexEvent flexEvent,
        IReadOnlyDictionary<string, TimeSeries> metersKw,
        Climate climate,
        IReadOnlyList<FlexEvent>? otherEvents = null,
        string baseline = "auto")
    {
        ArgumentNullException.ThrowIfNull(flexEvent);
        ArgumentNullException.ThrowIfNull(metersKw);
        ArgumentNullException.ThrowIfNull(baseline);
        Require.NoNulls(metersKw.Values, nameof(metersKw));
        Arguments.Climate(climate);
        Require.Defined(flexEvent.Direction);
        otherEvents ??= [];
        Require.NoNulls(otherEvents);
        TimeSeries? Read(string home, Interval _) => metersKw.GetValueOrDefault(home);
        return Verifier.Verify(flexEvent, otherEvents, metersKw.Keys, Read, climate, climate.Zone, BaselineKind.Parse(baseline));
    }
}
