using Hearthflex.Identification;
using Hearthflex.Planning;

namespace Hearthflex.Forecasting;

internal static class Forecaster
{
    /// <summary>A temperature this far outside those that a fit has seen is flagged.</summary>
    private const double ExtrapolationK = 1;

    public static Forecast Forecast(IReadOnlyList<ModelledHome> homes, ForecastRequest request)
    {
        var window = request.Window;
        if (window.Duration < Duration.FromMinutes(5) || window.Duration > Duration.FromHours(24))
        {
            throw new InputException($"An event of {window.Duration.TotalMinutes} minutes is out of range. Give 5 minutes to 24 hours.");
        }

        var outlook = new Outlook(window, new Interval(window.Start, window.End + Duration.FromMinutes(20) + request.Obedience.Delay));
        double from = outlook.Minute(window.Start), until = outlook.Minute(window.End);
        var identified = homes.Where(home => home.Model.Status == HomeStatus.Identified).ToList();
        var available = identified.FindAll(home => home.Home.IsAvailable(window, home.Climate.Zone));
        var included = available
            .Where(home => ComfortLimit.LongestBlock(home, outlook.At(home, from), outlook.At(home, until - 1), request.Flexibility) >= window.Duration)
            .Select(outlook.Of)
            .ToList();

        var counts = new HomeCounts(
            included.Count,
            OverLimit: available.Count - included.Count,
            Unavailable: identified.Count - available.Count,
            NotIdentified: homes.Count - identified.Count,
            Extrapolated: included.Count(home => home.UnseenK > ExtrapolationK));
        var temperatureC = (identified.Count > 0 ? identified : homes)
            .Select(home => (double)outlook.At(home, (from + until) / 2).TemperatureC).DefaultIfEmpty(double.NaN).Average();
        if (request.Model == ForecastModel.Paper)
        {
            return PaperForecast.Of(included, request, counts, temperatureC);
        }

        int first = (int)Math.Round(from), last = (int)Math.Round(until), end = last + (int)FlexEvent.Recovery.TotalMinutes;
        var response = new FleetResponse(end + ResponseCurve.StepMinutes, request.Obedience);
        included.ForEach(home => response.Add(home, first, last, window.Duration.TotalHours));
        var curve = response.Sum();
        CurvePoint[] points =
        [
            .. Enumerable.Range(0, (end - first + ResponseCurve.StepMinutes - 1) / ResponseCurve.StepMinutes)
                .Select(step => first + step * ResponseCurve.StepMinutes)
                .Select(minute => new CurvePoint(outlook.Time(minute), curve.ChangeKw(minute, minute + ResponseCurve.StepMinutes))),
        ];
        return new Forecast(
            window, request.Model, curve.ReductionKw(first, last), curve.ReboundPeakKw(last, end), curve.EnergyKwh(last, end), points, counts, temperatureC);
    }
}
