using Hearthflex.Planning;
using Hearthflex.Series;
using Hearthflex.Simulation;
using Hearthflex.Simulation.Stock;

namespace Hearthflex.Tests.Simulation;

/// <summary>Times are hours after the start of a Monday in January.</summary>
internal static class Scenes
{
    public static Recording EveryMinute { get; } = new() { Step = Duration.FromMinutes(1), Truth = true, GapsPerDay = 0 };

    public static Instant At(double hours) => Instant.FromUtc(2025, 1, 6, 0, 0) + Duration.FromHours(hours);

    public static Interval Hours(double from, double until) => new(At(from), At(until));

    public static Weather Steady(float outdoorC, int days = 3) =>
        new(new TimeSeries(At(0), Duration.FromHours(1), Enumerable.Repeat(outdoorC, 24 * days).ToArray()));

    public static FlexEvent BlockAll(Fleet fleet, double from, double until) => new(
        $"at-{from}", Hours(from, until),
        [.. fleet.Homes.Select(home => new Command(home.Id, CommandAction.Block, At(from), At(until)))],
        null, EventStatus.Planned);

    public static double PlantKw(this HomeHistory home, Interval window) =>
        home.Truth!.HeatingKw.Mean(window) + home.Truth.CoolingKw.Mean(window) + home.Truth.HotWaterKw.Mean(window);

    /// <summary>Every number of the histories, to the bit.</summary>
    public static int[] Bits(IEnumerable<HomeHistory> homes) =>
        Bits(homes.SelectMany(home => new[] { home.Meter.Kw, home.Truth!.HeatingKw, home.Truth.CoolingKw, home.Truth.IndoorC }));

    public static int[] Bits(params IEnumerable<TimeSeries> series) =>
        [.. series.SelectMany(one => one.Values.ToArray()).Select(BitConverter.SingleToInt32Bits)];
}
