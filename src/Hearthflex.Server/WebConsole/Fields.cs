using System.Globalization;
using NodaTime.Text;

namespace Hearthflex.Server.WebConsole;

/// <summary>What a person typed. An empty field is null, and a wrong one is refused by its label.</summary>
internal sealed class Fields(Func<string, string?> read, DateTimeZone zone)
{
    private static readonly LocalDateTimePattern LocalTime =
        LocalDateTimePattern.CreateWithInvariantCulture("uuuu-MM-dd'T'HH:mm");

    /// <summary>As a datetime-local input holds it.</summary>
    public static string Value(Instant time, DateTimeZone zone) => LocalTime.Format(time.InZone(zone).LocalDateTime);

    public string? Text(string name) => read(name)?.Trim() is { Length: > 0 } text ? text : null;

    public double? Number(string name, string label)
    {
        if (Text(name) is not { } text)
        {
            return null;
        }

        return double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out var number) && double.IsFinite(number)
            ? number
            : throw new InputException($"{label} is not a number. Give one such as 12.5.");
    }

    public Instant? Time(string name, string label)
    {
        if (Text(name) is not { } text)
        {
            return null;
        }

        if (LocalTime.Parse(text) is not { Success: true, Value: { Year: >= 1970 and <= 2200 } local })
        {
            throw new InputException($"{label} is not a date and time between 1970 and 2200. Give one such as 2025-02-17T17:00.");
        }

        var mapping = zone.MapLocal(local);
        return mapping.Count == 1
            ? mapping.Single().ToInstant()
            : throw new InputException(
                $"{label} falls in the hour that the clocks of {zone.Id} {(mapping.Count == 0 ? "skip" : "repeat")}. "
                + "Choose another time.");
    }
}
