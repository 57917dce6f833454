using Hearthflex.Forecasting.Setpoints;
using Hearthflex.Identification;

namespace Hearthflex.Workflows.Thermal;

/// <param name="Weekday">The day whose weather went with the weekday profiles; <paramref name="Weekend"/> likewise.</param>
internal sealed record StudyResult(LocalDate Weekday, LocalDate Weekend, int Homes, IReadOnlyList<StudyRun> Runs);

/// <summary>Runs the case studies of Kara et al. (2014) on the stored thermal models and weather.</summary>
internal static class StudyThermal
{
    /// <summary>A day not given is the hottest of its kind that has weather, or the coldest if most homes last heated.</summary>
    public static StudyResult Run(FittedHomes fitted, LocalDate? weekday = null, LocalDate? weekend = null, int seed = 0)
    {
        var homes = fitted.During(null);
        var zone = fitted.Zone;
        var climates = homes.Select(home => home.Climate).Distinct().ToList();
        var sign = 2 * homes.Count(home => home.Model.LastMode == Season.Heating) > homes.Count ? -1 : 1;
        var days = climates[0].Hours.ToArray()
            .Select(
                (conditions, hour) => ((climates[0].Start + Duration.FromHours(hour)).InZone(zone).Date, conditions.TemperatureC))
            .GroupBy(hour => hour.Date, hour => hour.TemperatureC).OrderByDescending(day => sign * day.Average())
            .Select(day => day.Key).ToList();
        bool HasWeather(LocalDate day) => climates.TrueForAll(climate =>
            climate.Covers(new Interval(zone.AtStartOfDay(day).ToInstant(), zone.AtStartOfDay(day.PlusDays(1)).ToInstant())));
        LocalDate Hardest(bool isWeekend) =>
            days.Where(day => day.DayOfWeek >= IsoDayOfWeek.Saturday == isWeekend && HasWeather(day)).Cast<LocalDate?>()
                .FirstOrDefault()
            ?? throw new InputException($"No {(isWeekend ? "weekend day" : "weekday")} has weather for all homes. "
                + $"Import more weather, or give {Input.Weekday} and {Input.Weekend}.");

        var working = weekday ?? Hardest(isWeekend: false);
        var resting = weekend ?? Hardest(isWeekend: true);
        return new StudyResult(working, resting, homes.Count, ThermalStudy.Run(homes, working, resting, seed));
    }
}
