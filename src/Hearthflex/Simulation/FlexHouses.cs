using Hearthflex.Broadcast;
using MathNet.Numerics.Distributions;

namespace Hearthflex.Simulation;

/// <summary>
/// Homes that only hear a signal: copies of DTU's FlexHouse with 10 kW heaters, their resistances and capacities spread around
/// it, in steps of 20 seconds.
/// </summary>
internal sealed class FlexHouses
{
    public const double HeaterKw = 10;

    private const double Spread = 0.15;

    // The published matrices: the rooms follow the outdoor air at 1.81e-5 and the heater at 9.15e-6 a second, a kW holds the
    // heater 10 K above the rooms, which it follows at 1.48e-3, and a kW/m² of sun adds 7.38e-4 K a second.
    public static readonly HeatedZone Published = new(1.81e-5, HeaterKw * 10 * 9.15e-6 / 1.81e-5, 1.48e-3, 7.38e-4 / 1.81e-5);

    private readonly HomeRule _rule;
    private readonly List<double> _heard = [];
    private readonly (Heaters Heaters, HeaterState State)[] _groups;

    /// <param name="nonResponderShare">
    /// The share of the homes that stop hearing once <see cref="HasNonResponders"/> is set.
    /// </param>
    public FlexHouses(int count, int seed, HomeRule rule, double outdoorC, double nonResponderShare = 0)
    {
        var random = new Random(seed);
        double By() => Math.Exp(Normal.Sample(random, -Spread * Spread / 2, Spread));
        HeatedZone[] rooms =
        [
            .. Enumerable.Range(0, count).Select(_ => (Conductance: By(), Capacity: By(), Heater: By()))
                .Select(by => new HeatedZone(
                Published.LossRate * by.Conductance / by.Capacity, Published.FullRiseK / by.Conductance,
                Published.HeaterRate / by.Heater, Published.SunK / by.Conductance)),
        ];
        var hearing = count - (int)Math.Round(nonResponderShare * count);
        _rule = rule;
        _groups = [.. ((HeatedZone[][])[rooms[..hearing], rooms[hearing..]]).Select(group => new Heaters(group, 20))
            .Select(heaters => (heaters, heaters.Start(rule, outdoorC, 0)))];
    }

    public bool HasNonResponders { get; set; }

    public IEnumerable<float> IndoorC => _groups.SelectMany(group => group.State.IndoorC.Take(group.Heaters.Count));

    /// <summary>Advances five minutes, and gives the heaters' mean power.</summary>
    /// <param name="disturbanceK">Added to every room, as the error of a real building's model.</param>
    public double Step(double? signal, double outdoorC, double sunKwM2, double disturbanceK = 0)
    {
        var offsetK = _rule.Hear(_heard, signal);
        var running = 0.0;
        foreach (var (index, (heaters, state)) in _groups.Index())
        {
            var indoorC = state.IndoorC.AsSpan(0, heaters.Count);
            System.Numerics.Tensors.TensorPrimitives.Add(indoorC, (float)disturbanceK, indoorC);
            running += heaters.Step(state, _rule, index == 1 && HasNonResponders ? 0 : offsetK, outdoorC, sunKwM2);
        }

        return HeaterKw * running;
    }
}
