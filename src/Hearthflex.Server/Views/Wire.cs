using System.Text.Json;
using Hearthflex.Numerics;
using NodaTime.Text;

namespace Hearthflex.Server.Views;

/// <param name="Next">What to give as <c>after</c> for the next page; null on the last.</param>
internal sealed record Page<T>(IReadOnlyList<T> Items, string? Next);

internal sealed record EstimateView(double Mean, double P10, double P90);

/// <summary>Between what is on the wire and the models' own values.</summary>
internal static class Wire
{
    public const int UsualPage = 100, LargestPage = 10_000;

    public static int Limit(int? limit) => limit switch
    {
        null => UsualPage,
        >= 1 and <= LargestPage => limit.Value,
        _ => throw new InputException($"A limit of {limit} is out of range. Give 1 to {LargestPage}."),
    };

    /// <param name="items">In order, from just after the last page.</param>
    public static Page<TView> Page<T, TView>(IEnumerable<T> items, int? limit, Func<T, string> key, Func<T, TView> view)
    {
        var size = Limit(limit);
        var taken = items.Take(size + 1).ToList();
        return new([.. taken.Take(size).Select(view)], taken.Count > size ? key(taken[size - 1]) : null);
    }

    /// <summary>A time without an offset is refused, since the caller's zone cannot be known.</summary>
    public static Instant Time(string text, string name) =>
        OffsetDateTimePattern.ExtendedIso.Parse(text) is { Success: true, Value.Year: >= 1970 and <= 2200 } parsed
            ? parsed.Value.ToInstant()
            : throw new InputException(
                $"{name} is not a time with an offset. Give one such as 2025-02-17T17:00:00Z, with + as %2B in a query.");

    public static Duration Minutes(double minutes, string name) =>
        minutes is >= 0 and <= 100_000
            ? Duration.FromMinutes(minutes) : throw new InputException($"{name} is out of range. Give 0 to 100,000.");

    public static T? Choice<T>(string? text, string name)
        where T : struct, Enum
    {
        var values = Enum.GetValues<T>().ToDictionary(value => JsonNamingPolicy.KebabCaseLower.ConvertName($"{value}"));
        return text is null ? null
            : values.TryGetValue(text, out var value) ? value
            : throw new InputException($"{name} is not known. Give one of {string.Join(", ", values.Keys)}.");
    }

    public static DateTimeOffset View(this Instant time) => time.ToDateTimeOffset();

    public static double? View(this double value) => double.IsFinite(value) ? Math.Round(value, 4) + 0.0 : null;

    public static EstimateView View(this Estimate value) =>
        new(value.Mean.View() ?? 0, value.P10.View() ?? 0, value.P90.View() ?? 0);
}
