using System.Text.Json.Serialization;
using Hearthflex.Forecasting;
using Hearthflex.Numerics;
using Hearthflex.Planning;
using Hearthflex.Series;

namespace Hearthflex.Learning;

/// <summary>What the verified events have taught.</summary>
/// <param name="SuccessRate">The share of commands obeyed by the homes that respond at all.</param>
/// <param name="NonRespondingHomes">Homes that never respond.</param>
/// <param name="FatigueLoss">The share of its flexibility that a home loses for each block in the 24 hours before.</param>
/// <param name="TopDown">Per home; null with too few events.</param>
/// <param name="Blend">The same form per kW of the homes' <see cref="SizeKw"/>, so that it suits any choice of them.</param>
/// <param name="BlendWeight">The weight of that against the homes' own models, by their records.</param>
internal sealed record Calibration(
    int Events,
    Estimate SuccessRate,
    Estimate DelayMinutes,
    [property: JsonPropertyName("DeafHomes")] IReadOnlyList<string> NonRespondingHomes,
    Estimate FatigueLoss,
    [property: JsonPropertyName("Calibration")] Correction Correction,
    ReboundCurve Rebound,
    TopDown? TopDown,
    TopDown? Blend,
    double BlendWeight)
{
    public Obedience Obedience() => new(SuccessRate.Mean, Duration.FromMinutes(DelayMinutes.Mean));

    /// <summary>The change over the full reduction, in steps of five minutes from the start of a one-hour block.</summary>
    public double[] ResponseCurve() =>
        [.. Rebound.Change([new(new MinuteSpan(0, 60), 1)], 240, Obedience().Delay).Chunk(5)
            .Select(minutes => minutes.Average())];

    /// <summary>A home's load on an ordinary day of its season, which stands for its size.</summary>
    public static double SizeKw(ModelledHome home)
    {
        Conditions winter = new(3, 3, 3, 0, 0, 0, 0), summer = new(28, 28, 28, 0, 0, 0, 0);
        return home.Model.Load is { } load
            ? Math.Max(load.Heating?.Curve.KwAtAnyHour(winter) ?? 0, load.Cooling?.Curve.KwAtAnyHour(summer) ?? 0)
            : Math.Max(home.Model.At(winter).ExpectedKw, home.Model.FittedAt(summer)?.At(summer).ExpectedKw ?? 0);
    }

    /// <summary>
    /// How many blocks each home had in the 24 hours before <paramref name="start"/>, up to the three that count.
    /// </summary>
    public static Dictionary<string, int> RecentBlocks(IEnumerable<FlexEvent> events, Instant start) => events
        .Where(other =>
            other.Status != EventStatus.Cancelled && other.Window.Start < start
                && other.Window.End > start - Duration.FromHours(36))
        .SelectMany(other => other.Commands)
        .Where(command => command.IsPause() && command.Until > start - Duration.FromHours(24) && command.Until <= start)
        .CountBy(command => command.Home)
        .ToDictionary(home => home.Key, home => Math.Min(3, home.Value));

    /// <summary>
    /// The homes as they are expected to behave in this window: corrected, tired by recent events, and without the deaf.
    /// </summary>
    public List<ModelledHome> Apply(IReadOnlyList<ModelledHome> homes, Interval window, IEnumerable<FlexEvent> events)
    {
        var silent = NonRespondingHomes.ToHashSet();
        var recent = RecentBlocks(events, window.Start);
        var blend = BlendFactor(homes, window);
        return
        [
            .. homes.Select(home => home with
            {
                Home = silent.Contains(home.Home.Id) ? home.Home with { OptedOut = true } : home.Home,
                Correction = Correction,
                LoadFactor = blend * Math.Max(0.2, 1 - FatigueLoss.Mean * recent.GetValueOrDefault(home.Home.Id)),
            }),
        ];
    }

    private double BlendFactor(IReadOnlyList<ModelledHome> homes, Interval window)
    {
        var middle = window.Start + window.Duration / 2;
        var sample = homes.Where((_, i) => i % (1 + homes.Count / 2000) == 0)
            .Where(home => SizeKw(home) > 0 && home.Climate.At(middle).IsKnown).ToList();
        if (Blend is null || sample.Count == 0)
        {
            return 1;
        }

        var horizon = new Horizon(window, window);
        var temperatureC = horizon.TemperatureC(sample);
        var (start, end) = horizon.WindowMinutes;
        var ownKw = SuccessRate.Mean * horizon.Of([.. sample.Select(home => home with { Correction = Correction })], null)
            .Sum(home => home.LoadKwh(start, end)) / window.Duration.TotalHours;
        var sizeKw = sample.Sum(SizeKw);
        var topDownKw =
            sizeKw * Blend.PerHomeKw(temperatureC, PastEvent.HourOfDayAt(window, sample[0].Climate.Zone), sizeKw).Mean;

        // Its record says nothing of weather that no event has had.
        var unseenK = Math.Max(0, Math.Max(Blend.ColdestC - temperatureC, temperatureC - Blend.WarmestC));
        return ownKw > 0 ? 1 + BlendWeight * Math.Exp(-unseenK / 2) * (Math.Clamp(topDownKw / ownKw, 0.5, 2) - 1) : 1;
    }
}
