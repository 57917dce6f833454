using Hearthflex.Identification;
using Hearthflex.Series;
using Hearthflex.Storage;
using Hearthflex.Workflows.Modelling;

namespace Hearthflex.Workflows.Assessing;

/// <summary>The hours of weather that a portfolio's identified homes saw while they were read.</summary>
internal sealed class TypicalWeather
{
    /// <summary>A sample is enough where every home has a station of its own.</summary>
    private const int MostStations = 32;

    private readonly List<(LocalDate Day, double C)> _hours;

    public TypicalWeather(Store store, Portfolio portfolio, DateTimeZone zone)
    {
        var climates = new Climates(store, history => history.Observed());
        var stations = portfolio.Homes.Where(pair => pair.Model.Status == HomeStatus.Identified)
            .GroupBy(pair => climates.StationOf(pair.Home), pair => pair.Home).ToList();
        _hours = [.. stations.Spread(MostStations).SelectMany(homes =>
        {
            var spans = homes.Select(home => store.Readings.Span(home.Id)).OfType<Interval>().ToList();
            var read = new Interval(spans.Min(span => span.Start), spans.Max(span => span.End));
            return HoursOf(climates.Of(homes.First(), zone)!, read);
        }).OrderBy(hour => hour.C)];
    }

    public double ColdestC => _hours[0].C;

    public double WarmestC => _hours[^1].C;

    /// <summary>To a whole degree, the temperature that one hour in ten was below.</summary>
    public double ColdC => Math.Round(_hours[_hours.Count / 10].C) + 0.0;

    /// <summary>To a whole degree, the temperature that one hour in ten was above.</summary>
    public double HotC => Math.Round(_hours[^(_hours.Count / 10 + 1)].C) + 0.0;

    /// <summary>The day that kept closest to this temperature, which lends its time of year and so its sun.</summary>
    public LocalDate DayLike(double temperatureC) => _hours.GroupBy(hour => hour.Day)
        .MinBy(day => (day.Count() < 12, day.Average(hour => Math.Abs(hour.C - temperatureC))))!.Key;

    private static IEnumerable<(LocalDate Day, double C)> HoursOf(Climate climate, Interval span) => climate.Hours.ToArray()
        .Select((hour, i) => (Time: climate.Start + Duration.FromHours(i), Conditions: hour))
        .Where(hour => hour.Conditions.IsKnown && span.Contains(hour.Time))
        .Select(hour => (hour.Time.InZone(climate.Zone).Date, (double)hour.Conditions.TemperatureC));
}
