using System.Globalization;
using Hearthflex.Forecasting;
using Hearthflex.Planning;
using Hearthflex.Storage;
using Hearthflex.Workflows.Events;
using Hearthflex.Workflows.Modelling;

namespace Hearthflex.Server.WebConsole.Screens;

/// <summary>The fields of the plan's form, as they were typed.</summary>
internal sealed record PlanForm(
    string? Start, string? Minutes, string? Target, string? Rebound, string? Group, string? Temperature, string? Force = null)
{
    public static PlanForm Of(Fields fields) => new(
        fields.Text("start"), fields.Text("minutes"), fields.Text("target"), fields.Text("rebound"), fields.Text("group"),
        fields.Text("temperature"), fields.Text("force"));

    /// <summary>
    /// An hour from the next full one that leaves time to decide, at 0 °C if the stored weather ends before it.
    /// </summary>
    public static PlanForm Default(Store store, Instant now, DateTimeZone zone)
    {
        var soonest = (now + Duration.FromMinutes(15)).InZone(zone);
        var start = soonest.ToInstant() + Duration.FromMinutes(60 - soonest.Minute);
        var station = store.Weather.Stations().Order(StringComparer.Ordinal).FirstOrDefault();
        var hasWeather = station is not null
            && store.Weather.Read(station).Samples.Any(sample => sample.Time >= start + Duration.FromMinutes(59));
        return new PlanForm(Fields.Value(start, zone), "60", null, null, null, hasWeather ? null : "0");
    }

    public static string Value(double number) => number.ToString(CultureInfo.InvariantCulture);

    public Dictionary<string, string?> Values() => new()
    {
        ["start"] = Start,
        ["minutes"] = Minutes,
        ["target"] = Target,
        ["rebound"] = Rebound,
        ["group"] = Group,
        ["temperature"] = Temperature,
        ["force"] = Force,
    };

    public string Link() => $"/plan{QueryString.Create(Values().Where(field => field.Value is not null))}";

    public PlanEvent Parse(Store store, DateTimeZone zone, Release release = Release.Shaped)
    {
        var fields = new Fields(Values().GetValueOrDefault, zone);
        var start = fields.Time("start", "The start")
            ?? throw new InputException("The start is missing. Give a date and a time.");
        var minutes = fields.Number("minutes", "The length") ?? 0;
        if (minutes is < 5 or > 1440)
        {
            throw new InputException("The length is missing or out of range. Give 5 to 1,440 minutes.");
        }

        var window = new Interval(start, start + Duration.FromMinutes(Math.Round(minutes)));
        var request = new PlanRequest(new ForecastRequest(window) { Obedience = StoredCalibration.Obedience(store) })
        {
            TargetKw = fields.Number("target", "The target"),
            MaxReboundKw = fields.Number("rebound", "The rebound limit"),
            Release = release,
        };
        return new PlanEvent(request)
        {
            Group = Group,
            TemperatureC = fields.Number("temperature", "The steady temperature"),
            IsForced = Force is not null,
        };
    }
}
