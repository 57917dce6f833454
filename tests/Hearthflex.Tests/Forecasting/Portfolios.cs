using Hearthflex.Forecasting;
using Hearthflex.Homes;
using Hearthflex.Identification;
using Hearthflex.Series;

namespace Hearthflex.Tests.Forecasting;

/// <summary>Homes with the heat pump of Müller and Jansen's figure 4, under steady weather.</summary>
internal static class Portfolios
{
    public static readonly Instant Evening = Instant.FromUtc(2025, 1, 15, 17, 0);
    public static readonly PaperModel Published = new(2, -0.084, 1.722, -17.85, 473.26, 1.6262);

    public static Interval Lasting(double minutes) => new(Evening, Evening + Duration.FromMinutes(minutes));

    public static Climate Steady(double temperatureC) =>
        Climate.Steady(
            temperatureC, new Interval(Evening - Duration.FromDays(1), Evening + Duration.FromDays(2)), DateTimeZone.Utc);

    public static ModelledHome Paper(Home home, Climate climate) => new(
        home,
        new HomeModel(home.Id, IdentificationMethod.Paper, HomeStatus.Identified, "", "UTC")
        {
            Paper = Published,
            Quality = new FitQuality(100, 0.9, 0.1, -5, 15),
        },
        climate);

    public static List<ModelledHome> Alike(int count, double temperatureC)
    {
        var climate = Steady(temperatureC);
        return [.. Enumerable.Range(0, count).Select(i => Paper(new Home($"h{i}"), climate))];
    }
}
