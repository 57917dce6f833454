using MathNet.Numerics.Distributions;

namespace Hearthflex.Buildings;

/// <summary>
/// Houses like the Belgian stock of Georges et al. (2017), section 5. The paper gives occupants, tanks and roofs; the geometry,
/// insulation and daily routines are ours. House i is the same in a stock of any size.
/// </summary>
internal static class BuildingStock
{
    public const string Retrofitted = "retrofitted-freestanding";

    // Floor area in m², the share of the outer walls that are not party walls, and the type's share of the stock.
    private static readonly (string Type, double AreaM2, double Exposed, double Share)[] Types =
    [
        ("freestanding", 190, 1, 0.2), ("semi-detached", 160, 0.72, 0.25),
        ("terraced", 140, 0.45, 0.3), (Retrofitted, 190, 1, 0.25),
    ];

    // U-values of walls and roof and of windows in W/m²K, air changes an hour and supply temperature, from poorly to well
    // insulated.
    private static readonly (double Opaque, double Windows, double AirChanges, double SupplyC)[] Standards =
        [(0.9, 2.9, 0.7, 55), (0.6, 2.4, 0.6, 50), (0.4, 1.6, 0.5, 45), (0.25, 1.2, 0.35, 40)];

    public static IEnumerable<string> TypeNames => Types.Select(type => type.Type);

    /// <param name="type">One of <see cref="TypeNames"/>, or null for their mix.</param>
    public static Building Make(int seed, int index, string? type = null)
    {
        var random = new Random(unchecked((int)((((ulong)seed << 32) + (ulong)index + 1) * 0x9E3779B97F4A7C15 >> 33)));
        var drawn = Categorical.Sample(random, [.. Types.Select(each => each.Share)]);
        var kind = type is null ? Types[drawn] : Array.Find(Types, each => each.Type == type);
        if (kind.Type is null)
        {
            throw new InputException($"'{type}' is not a type of house. Give one of {string.Join(", ", TypeNames)}.");
        }

        var standard = Standards[kind.Type == Retrofitted ? 2 + random.Next(2) : random.Next(3)];
        var areaM2 = kind.AreaM2 * ContinuousUniform.Sample(random, 0.8, 1.2);
        double windowsM2 = 0.15 * areaM2, opaqueM2 = 0.5 * areaM2 + kind.Exposed * areaM2 - windowsM2;
        double windowsWPerK = standard.Windows * windowsM2, airWPerK = 0.34 * 2.6 * areaM2 * standard.AirChanges,
            innerWPerK = 7.7 * opaqueM2;
        var hasFloor = kind.Type == Retrofitted;
        var envelope = new ZoneParameters
        {
            // Furniture and surfaces follow the air closely, and hold several times its heat.
            AirKwhPerK = 0.008 * areaM2,
            WallKwhPerK = 0.035 * opaqueM2,
            MassKwhPerK = 0.05 * areaM2,
            AirToOutdoorKPerKw = 1000 / (airWPerK + (hasFloor ? windowsWPerK : 0)),
            AirToWallKPerKw = 2000 / innerWPerK,
            WallToOutdoorKPerKw = 1000 / (standard.Opaque * opaqueM2) - 2000 / innerWPerK,
            AirToMassKPerKw = 1000 / (3.5 * areaM2),
            FloorToGroundKPerKw = hasFloor ? 1000 / (0.4 * areaM2 / 2) : null,
            WindowsKPerKw = hasFloor ? null : 1000 / windowsWPerK,
            SolarApertureM2 = 0.25 * windowsM2,
        };

        // The compressor covers four fifths of the load at −10 °C, and the heater the rest and the morning's warm-up.
        var designKw = 31 * envelope.LossKwPerK();
        var pump = new HeatPump
        {
            RatedHeatKw = Math.Max(7, 0.8 * designKw / 0.52),
            SupplyC = standard.SupplyC,
            BackupKw = designKw > 9 ? 5 : 3,
        };
        var people = Math.Clamp((int)Math.Round(Normal.Sample(random, 3, 2)), 1, 5);
        var comfortC = Math.Round(2 * Normal.Sample(random, 20.5, 0.6)) / 2;
        var setbackK = 2 + random.Next(2);
        var isHomeAtNoon = random.Next(3) == 0;
        return new Building
        {
            Id = $"house-{index:D4}",
            Type = kind.Type,
            Envelope = envelope,
            HeatPump = pump,
            Tank = new Tank(50 * people + 50),
            Weekday = Day(random, people, comfortC, setbackK, wakes: 6.75, isHomeAtNoon),
            Weekend = Day(random, people, comfortC, setbackK, wakes: 8.25, isHomeAtNoon: true),
            SolarRoofKw = random.Next(10) == 0 ? 0.18 * random.Next(10, 36) : 0,
        };
    }

    private static DailyLife Day(Random random, int people, double comfortC, double setbackK, double wakes, bool isHomeAtNoon)
    {
        int Around(double hour, double spread) => Math.Clamp((int)Math.Round(4 * Normal.Sample(random, hour, spread)), 8, 95);
        var up = Around(wakes, 0.6);
        var leaves = up + 6;
        var back = Around(17.25, 0.9);
        var asleep = Math.Max(back + 4, Around(22.75, 0.5));
        var dinner = Math.Min(93, back + 3);
        bool IsActive(int quarter) => quarter >= up && quarter < asleep && (isHomeAtNoon || quarter < leaves || quarter >= back);
        double[] litresPerHour = [.. Enumerable.Range(0, 96).Select(quarter => IsActive(quarter) ? 1.5 * people : 0)];
        for (var person = 0; person < people; person++)
        {
            // A shower of 28 litres, each in a quarter-hour of its own.
            litresPerHour[person % 2 == 0 ? up + person : Math.Min(95, dinner + 4 + person)] += 4 * 28;
        }

        return new DailyLife(
            [.. Enumerable.Range(0, 96).Select(quarter => IsActive(quarter) ? comfortC : comfortC - setbackK)],
            [
                .. Enumerable.Range(0, 96).Select(quarter => Math.Round(
                    0.12 + 0.02 * people + (IsActive(quarter) ? (0.15 + 0.06 * people) * Exponential.Sample(random, 1) : 0)
                        + (quarter - dinner is 0 or 1 or 2 ? 1.4 : 0), 3)),
            ],
            litresPerHour);
    }
}
