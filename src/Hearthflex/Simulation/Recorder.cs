using Hearthflex.Numerics;
using Hearthflex.Series;
using Hearthflex.Simulation.Physics;
using Hearthflex.Simulation.Stock;
using static Hearthflex.Simulation.Physics.VectorLanes;

namespace Hearthflex.Simulation;

/// <summary>Turns a batch's minutes into <paramref name="count"/> meter intervals for each home.</summary>
internal sealed class Recorder(SimulatedHome[] homes, Recording recording, Instant start, int count, int seed)
{
    private const int Meter = 0, Heating = 1, Cooling = 2, HotWater = 3, Indoor = 4;

    private readonly int _stepMinutes = (int)recording.Step.TotalMinutes;
    private readonly Column[] _sums = new Column[Indoor + 1];
    private readonly float[][][] _series =
        [.. Enumerable.Range(0, recording.Truth ? Indoor + 1 : 1).Select(_ => Array.ConvertAll(homes, _ => new float[count]))];
    private readonly ThermostatRecorder? _thermostats = homes.Any(home => home.ThermostatStepK is not null)
        ? new(homes, count)
        : null;
    private Column _runningKw, _runningMinutes;
    private int _minutes, _interval;

    public void Add(BatchState state)
    {
        for (var i = 0; i < Column.Homes; i += VectorLanes.Count)
        {
            var heating = Load(state.HeatingKw, i);
            var cooling = Load(state.CoolingKw, i);
            Add(ref _sums[Meter], i, Load(state.MeterKw, i));
            if (recording.Truth)
            {
                Add(ref _sums[Heating], i, heating);
                Add(ref _sums[Cooling], i, cooling);
                Add(ref _sums[HotWater], i, Load(state.HotWaterKw, i));
                Add(ref _sums[Indoor], i, Load(state.RoomC, i));
            }

            // A running mean, as a sum over months would outgrow a float's precision.
            var running = heating + cooling > 0;
            Add(ref _runningMinutes, i, If(running, 1, 0));
            Add(ref _runningKw, i, If(running, (heating + cooling - Load(_runningKw, i)) / Load(_runningMinutes, i), 0));
        }

        _thermostats?.Add(state, _interval, _minutes, _stepMinutes);
        if (++_minutes == _stepMinutes)
        {
            CloseInterval();
        }
    }

    public HomeHistory[] Histories() => [.. homes.Select(History)];

    private static void Add(ref Column sum, int home, VectorLanes value) => (Load(sum, home) + value).Store(ref sum, home);

    private void CloseInterval()
    {
        for (var quantity = 0; quantity < _series.Length; quantity++)
        {
            var series = _series[quantity];
            for (var i = 0; i < series.Length; i++)
            {
                series[i][_interval] = _sums[quantity][i] / _stepMinutes;
            }
        }

        Array.Clear(_sums);
        _minutes = 0;
        _interval++;
    }

    private HomeHistory History(SimulatedHome home, int lane)
    {
        var meter = Series(Meter);
        foreach (var gap in Gaps(home, meter.Span))
        {
            var from = Math.Clamp(meter.IndexOf(gap.Start), 0, count);
            var until = Math.Clamp(meter.IndexOf(gap.End) + 1, 0, count);
            _series[Meter][lane].AsSpan(from..until).Fill(float.NaN);
        }

        var truth = recording.Truth ? new TrueSeries(Series(Heating), Series(Cooling), Series(HotWater), Series(Indoor)) : null;
        return new HomeHistory(
            home, new MeterSeries(home.Id, meter), _runningKw[lane], truth, _thermostats?.Log(lane, start, recording.Step));

        TimeSeries Series(int quantity) => new(start, recording.Step, _series[quantity][lane]);
    }

    /// <summary>Most gaps last an hour or two, and none more than two days.</summary>
    private IEnumerable<Interval> Gaps(SimulatedHome home, Interval span)
    {
        var oneDay = Duration.FromDays(1);
        for (var day = span.Start.FloorTo(oneDay) - 2 * oneDay; day < span.End; day += oneDay)
        {
            var random = new SeededRandom(seed, Chance.MeterGap, home.Index, day.ToUnixTimeSeconds());
            if (random.Happens(recording.GapsPerDay))
            {
                var from = day + oneDay * random.Between(0, 1);
                yield return new Interval(from, from + Duration.FromHours(Math.Min(48, random.Skewed(1.5, 1.4))));
            }
        }
    }
}
