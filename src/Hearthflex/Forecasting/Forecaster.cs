using Hearthflex.Identification;
using Hearthflex.Planning;

namespace Hearthflex.Forecasting;

internal static class Forecaster
{
    public static Forecast Forecast(IReadOnlyList<ModelledHome> homes, ForecastRequest request)
    {
        var window = request.CheckedWindow();
        var horizon =
            new Horizon(window, new Interval(window.Start, window.End + Duration.FromMinutes(20) + request.Obedience.Delay));
        var (start, end) = horizon.WindowMinutes;
        var identified = homes.Where(home => home.Model.Status == HomeStatus.Identified).ToList();
        var available = identified.FindAll(home => home.Home.IsAvailable(window, home.Climate.Zone));
        var included = Array.FindAll(
            horizon.Of(available, request.Flexibility),
            home => (request.IsWhatIf ? home.ComfortableMinutes(start) : home.LongestBlockMinutes(start)) >= end - start);
        var counts = new HomeCounts(
            included.Length,
            overLimit: available.Count - included.Length,
            unavailable: identified.Count - available.Count,
            notIdentified: homes.Count - identified.Count,
            extrapolated: included.Count(home => home.IsExtrapolated),
            thermal: included.Count(home => home.Fitted is not null));
        if (request.Model == ForecastModel.Paper)
        {
            return PaperForecast.Of(included, request, counts, horizon.TemperatureC(homes));
        }

        var until = end + (int)FlexEvent.Recovery.TotalMinutes;
        var response = new FleetResponse(until + ResponseCurve.StepMinutes, request.Obedience);
        Array.ForEach(included, home => response.Add(home, start, end, window.Duration.TotalHours));
        return response.Sum().ToForecast(horizon, start, until, counts, horizon.TemperatureC(homes));
    }

    /// <summary>The response to an event's own commands, whatever the homes' limits say of them.</summary>
    /// <param name="peakMinutes">The interval of the rebound peak.</param>
    public static Forecast Replay(IReadOnlyList<ModelledHome> homes, FlexEvent flexEvent, ForecastRequest request, int peakMinutes)
    {
        var window = flexEvent.Window;
        var commanded = flexEvent.Commanded();
        var horizon = new Horizon(window, new Interval(commanded.Start, commanded.End + Duration.FromMinutes(30)));
        var byId = horizon.Of([.. homes.Where(home => home.Model.Status == HomeStatus.Identified && !home.Home.OptedOut)], null)
            .ToDictionary(home => home.Id);
        var obeyed = flexEvent.Commands.Where(command => byId.ContainsKey(command.Home)).ToList();
        var counts = new HomeCounts(byId.Count, 0, 0, homes.Count - byId.Count, byId.Values.Count(home => home.IsExtrapolated));
        if (request.Model == ForecastModel.Paper)
        {
            var middle = window.Start + window.Duration / 2;
            var blocked = obeyed.Where(command => command.From <= middle && middle < command.Until)
                .Select(command => byId[command.Home]);
            return PaperForecast.Of([.. blocked], request, counts, horizon.TemperatureC(homes));
        }

        var until = (int)horizon.Minute(commanded.End + FlexEvent.Recovery);
        var response = new FleetResponse(until + ResponseCurve.StepMinutes, request.Obedience);
        obeyed.ForEach(command =>
            response.Add(
                byId[command.Home], horizon.Minute(command.From), horizon.Minute(command.Until), window.Duration.TotalHours));
        return response.Sum()
            .ToForecast(horizon, horizon.WindowMinutes.Start, until, counts, horizon.TemperatureC(homes), peakMinutes);
    }
}
