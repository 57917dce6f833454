using Hearthflex.Homes;
using Hearthflex.Identification;
using Hearthflex.Series;

namespace Hearthflex.Thermal;

internal static class ThermalFitter
{
    private const int LeastDays = 5;
    private const string Unclear = "the room's temperature moves too little to tell from rounding";

    /// <summary>Learns one home from its thermostat. With run times alone, <paramref name="home"/> must give the rated power.</summary>
    public static ThermalFit Fit(Home home, ThermostatLog log, Climate climate, IdentificationMethod method)
    {
        var track = new Track(home, log, climate);
        if (Lack(track) is { } lack)
        {
            return new ThermalFit(home.Id, ThermalStatus.InsufficientData, lack, null);
        }

        var fits = Enum.GetValues<Season>().Where(season => Array.Exists(track.Seasons, seen => seen == season))
            .Select(season => (Season: season, Fit: FitSeason(track, season, method))).ToList();
        ThermalSeason? Of(Season season) => fits.Find(fit => fit.Season == season).Fit.Model;
        var model = new ThermalModel(method, track.Seasons[^1]!.Value, Of(Season.Heating), Of(Season.Cooling));
        var reason = string.Join(" ", fits.Where(fit => fit.Fit.Model is null)
            .Select(fit => $"No {(fit.Season == Season.Heating ? "heating" : "cooling")} model: {fit.Fit.Reason}."));
        return model.Heating is null && model.Cooling is null
            ? new ThermalFit(home.Id, fits.Max(fit => fit.Fit.Status), reason, null)
            : new ThermalFit(home.Id, ThermalStatus.Fitted, reason == "" ? null : reason, model);
    }

    private static string? Lack(Track track) =>
        !Array.Exists(track.IndoorC, float.IsFinite) ? "The log has no indoor temperatures."
        : !Array.Exists(track.Kw, float.IsFinite) ? Array.Exists(track.RunShare, float.IsFinite)
            ? "The log has run times but no power. Give rated_kw in the homes file, or import the home's meter."
            : "The log has neither power nor run times."
        : !Array.Exists(track.SunKwM2, float.IsFinite) ? "There is no weather for the days of the log. Import weather that covers them."
        : track.Seasons[^1] is null ? "The log never shows the mode heat or cool."
        : null;

    private static (ThermalStatus Status, string? Reason, ThermalSeason? Model) FitSeason(
        Track track, Season season, IdentificationMethod method)
    {
        var stretches = track.Stretches(season);
        int[] steps = [.. stretches.SelectMany(part => Enumerable.Range(part.From, part.Until - part.From))];
        var days = (double)steps.Length / Track.StepsPerDay;
        if (days < LeastDays)
        {
            var known = $"temperature, power and weather are all known for {Math.Floor(days * 10) / 10:F1} days";
            return (ThermalStatus.InsufficientData, $"{known}, and {LeastDays} are needed", null);
        }

        var isPaper = method == IdentificationMethod.Paper;
        if (Habits.Rated(track, steps, meanOnly: isPaper) is not { } rated)
        {
            return (ThermalStatus.InsufficientData, "the appliance ran for under four hours", null);
        }

        var (room, resampled) = isPaper
            ? (PaperArx.Fit(track, stretches), []) : RoomFit.Fit(track, stretches, season, rated.AtOutdoorC);
        if ((Physics.Objection(room, season) ?? (isPaper || resampled.Length > 0 ? null : Unclear)) is { } objection)
        {
            return (ThermalStatus.Implausible, objection, null);
        }

        var hasSetpoints = steps.Count(i => float.IsFinite(track.SetpointC[i])) >= Track.StepsPerDay;
        double[] Profile(bool weekend) => Habits.Profile(track, steps, hasSetpoints ? track.SetpointC : track.IndoorC, weekend);
        return (ThermalStatus.Fitted, null, new ThermalSeason(
            season, room, isPaper ? rated with { KwPerK = 0 } : rated,
            isPaper ? PaperArx.DeadBandK : Habits.DeadBandK(track, stretches, rated),
            Profile(weekend: false), Profile(weekend: true), hasSetpoints, Physics.Parameters(room, resampled, season), days));
    }
}
