using Hearthflex.Homes;
using Hearthflex.Identification;
using Hearthflex.Series;

namespace Hearthflex.Thermal;

internal static class ThermalFitter
{
    private const int LeastDays = 5;
    private const string Unclear = "the room's temperature moves too little to tell from rounding";

    /// <summary>
    /// Learns one home from its thermostat. With run times alone, <paramref name="home"/> must give the rated power.
    /// </summary>
    public static ThermalFit Fit(Home home, ThermostatLog log, Climate climate, IdentificationMethod method)
    {
        var telemetry = new Telemetry(home, log, climate);
        if (Lack(telemetry) is { } lack)
        {
            return new ThermalFit(home.Id, ThermalStatus.InsufficientData, lack, null);
        }

        var fits = Enum.GetValues<Season>().Where(season => Array.Exists(telemetry.Seasons, seen => seen == season))
            .Select(season => (Season: season, Fit: FitSeason(telemetry, season, method))).ToList();
        ThermalSeason? Of(Season season) => fits.Find(fit => fit.Season == season).Fit.Model;
        var model = new ThermalModel(method, telemetry.Seasons[^1]!.Value, Of(Season.Heating), Of(Season.Cooling));
        var reason = string.Join(" ", fits.Select(fit => Reason(fit.Season, fit.Fit.Reason, fit.Fit.Model)).OfType<string>());
        return model.Heating is null && model.Cooling is null
            ? new ThermalFit(home.Id, fits.Max(fit => fit.Fit.Status), reason, null)
            : new ThermalFit(home.Id, ThermalStatus.Fitted, reason == "" ? null : reason, model);
    }

    private static string? Reason(Season season, string? lack, ThermalSeason? model)
    {
        var name = season == Season.Heating ? "heating" : "cooling";
        return model is null ? $"No {name} model: {lack}."
            : model.Check?.Doubt is { } doubt
                ? $"The {name} model is not used for comfort: {doubt}. A cautious rule limits the home's blocks instead."
            : null;
    }

    private static string? Lack(Telemetry telemetry) =>
        !Array.Exists(telemetry.IndoorC, float.IsFinite) ? "The log has no indoor temperatures."
        : !Array.Exists(telemetry.Kw, float.IsFinite) ? Array.Exists(telemetry.RunShare, float.IsFinite)
            ? "The log has run times but no power. Give rated_kw in the homes file, or import the home's meter."
            : "The log has neither power nor run times."
        : !Array.Exists(telemetry.SunKwM2, float.IsFinite)
            ? "There is no weather for the days of the log. Import weather that covers them."
        : telemetry.Seasons[^1] is null ? "The log never shows the mode heat or cool."
        : null;

    private static (ThermalStatus Status, string? Reason, ThermalSeason? Model) FitSeason(
        Telemetry telemetry, Season season, IdentificationMethod method)
    {
        var spans = telemetry.Spans(season);
        int[] steps = [.. spans.SelectMany(part => Enumerable.Range(part.From, part.Until - part.From))];
        var days = (double)steps.Length / Telemetry.StepsPerDay;
        if (days < LeastDays)
        {
            var known = $"temperature, power and weather are all known for {Math.Floor(days * 10) / 10:F1} days";
            return (ThermalStatus.InsufficientData, $"{known}, and {LeastDays} are needed", null);
        }

        var isPaper = method == IdentificationMethod.Paper;
        if (SetpointProfile.Rated(telemetry, steps, meanOnly: isPaper) is not { } rated)
        {
            return (ThermalStatus.InsufficientData, "the appliance ran for under four hours", null);
        }

        var (room, resampled, check, margin) = isPaper
            ? new CheckedRoom(PaperArx.Fit(telemetry, spans), []) : CheckedRoom.Fit(telemetry, spans, season, rated);
        if ((Physics.Objection(room, season) ?? (isPaper || resampled.Length > 0 ? null : Unclear)) is { } objection)
        {
            return (ThermalStatus.Implausible, objection, null);
        }

        var hasSetpoints = steps.Count(i => float.IsFinite(telemetry.SetpointC[i])) >= Telemetry.StepsPerDay;
        double[] Profile(bool weekend) =>
            SetpointProfile.Profile(telemetry, steps, hasSetpoints ? telemetry.SetpointC : telemetry.IndoorC, weekend);
        return (ThermalStatus.Fitted, null, new ThermalSeason(
            season, room, isPaper ? rated with { KwPerK = 0 } : rated,
            isPaper ? PaperArx.DeadBandK : SetpointProfile.DeadBandK(telemetry, spans, rated),
            Profile(weekend: false), Profile(weekend: true), hasSetpoints, Physics.Parameters(room, resampled, season), days)
        {
            Check = check,
            DriftMargin = margin,
        });
    }
}
