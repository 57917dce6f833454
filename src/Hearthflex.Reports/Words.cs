namespace Hearthflex.Reports;

/// <summary>Numbers and times as people read them. A no-break space ties each number to its unit.</summary>
internal static class Words
{
    /// <summary>With no more decimals than an estimate of that size can carry.</summary>
    public static string Number(double value) =>
        (Math.Abs(value) >= 9.95 ? $"{value:N0}" : $"{Math.Round(value, 1) + 0.0:0.0}").Replace('-', '−');

    public static string Kw(double value) => $"{Number(value)}\u00A0kW";

    public static string Celsius(double value) => $"{Math.Round(value, 1) + 0.0:0.#}\u00A0°C".Replace('-', '−');

    public static string Percent(double share) => $"{100 * share:0}\u00A0%";

    public static string Count(long count, string noun) => $"{count:N0} {noun}{(count == 1 ? "" : "s")}";

    public static string Length(Duration duration) => Math.DivRem((int)Math.Round(duration.TotalMinutes), 60) switch
    {
        (0, var minutes) => $"{minutes}\u00A0min",
        (var hours, 0) => $"{hours}\u00A0h",
        var (hours, minutes) => $"{hours}\u00A0h\u00A0{minutes}\u00A0min",
    };

    public static string Clock(Instant time, DateTimeZone zone) => $"{time.InZone(zone):HH:mm}";

    public static string Day(Instant time, DateTimeZone zone) => $"{time.InZone(zone):d MMM uuuu}";

    public static string Days(Interval span, DateTimeZone zone) =>
        $"{Day(span.Start, zone)} to {Day(span.End - Duration.Epsilon, zone)}";

    public static string Capital(string text) => text == "" ? text : char.ToUpperInvariant(text[0]) + text[1..];
}
