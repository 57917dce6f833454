using Hearthflex.Identification;
using Hearthflex.Planning;

namespace Hearthflex.Forecasting;

internal static class Forecaster
{
    public static Forecast Forecast(IReadOnlyList<ModelledHome> homes, ForecastRequest request)
    {
        var window = request.CheckedWindow();
        var outlook = new Outlook(window, new Interval(window.Start, window.End + Duration.FromMinutes(20) + request.Obedience.Delay));
        var (start, end) = outlook.WindowMinutes;
        var identified = homes.Where(home => home.Model.Status == HomeStatus.Identified).ToList();
        var available = identified.FindAll(home => home.Home.IsAvailable(window, home.Climate.Zone));
        var included = Array.FindAll(outlook.Of(available, request.Flexibility), home => home.LongestBlockMinutes(start) >= end - start);
        var counts = new HomeCounts(
            included.Length,
            OverLimit: available.Count - included.Length,
            Unavailable: identified.Count - available.Count,
            NotIdentified: homes.Count - identified.Count,
            Extrapolated: included.Count(home => home.IsExtrapolated));
        if (request.Model == ForecastModel.Paper)
        {
            return PaperForecast.Of(included, request, counts, outlook.TemperatureC(homes));
        }

        var until = end + (int)FlexEvent.Recovery.TotalMinutes;
        var response = new FleetResponse(until + ResponseCurve.StepMinutes, request.Obedience);
        Array.ForEach(included, home => response.Add(home, start, end, window.Duration.TotalHours));
        return response.Sum().ToForecast(outlook, start, until, counts, outlook.TemperatureC(homes));
    }
}
