using System.Numerics.Tensors;
using Hearthflex.Numerics;
using Hearthflex.Planning;
using Hearthflex.Thermal;

namespace Hearthflex.Forecasting.Setpoints;

/// <summary>Plays one request on homes, each in several phases of its thermostat, and adds up what happens.</summary>
/// <param name="start">The time of step 0.</param>
internal sealed class ShedTally(ShedRequest request, Instant start, int steps, int phases)
{
    private readonly SharedErrors _errors = new();
    private readonly double[] _baselineKw = new double[steps], _changeKw = new double[steps], _variance = new double[steps];
    private readonly double[] _homeChangeKw = new double[steps], _shedsEnded = new double[steps + 1];
    private readonly List<float> _driftsK = [];
    private readonly int _from = (int)Math.Round((request.Window.Start - start) / Telemetry.StepLength);
    private readonly int _until = (int)Math.Round((request.Window.End - start) / Telemetry.StepLength);
    private double _meanVariance, _homeLoadKw, _homeMostKw, _mostKw;

    private double Obeys => request.Obedience.SuccessRate;

    /// <param name="quiet">The home without the event: its thermostat before each step.</param>
    /// <param name="quietKw">Its power in each step.</param>
    public void AddPhase(ShedScene scene, Thermostat[] quiet, double[] quietKw, SeededRandom random)
    {
        // Rounding to a step at random keeps the mean delay right.
        int Arrival(Instant sent)
        {
            var delay = request.Obedience.Delay * random.Between(Obedience.ShortestDelay, Obedience.LongestDelay);
            return (int)((sent - start + delay) / Telemetry.StepLength + random.Between(0, 1));
        }

        var from = Arrival(request.Window.Start);
        var until = Arrival(request.Window.End);
        var first = request.PrepareK > 0 ? Math.Min(from, Arrival(request.FirstCommand)) : from;
        var thermostat = quiet[first];
        var sign = thermostat.Sign;
        var ended = steps;
        double low = thermostat.IndoorC, high = low, usualLow = low, usualHigh = low, driftK = 0, meanKw = 0;
        for (var step = first; step < steps; step++)
        {
            var shiftK = step < from ? -request.PrepareK : step < until ? request.ChangeK : 0;
            var kw = thermostat.Step(scene.SetpointC(step) + sign * shiftK, scene.At(step));
            var changeKw = kw - quietKw[step];
            _homeMostKw = Math.Max(_homeMostKw, kw);
            _homeChangeKw[step] += Obeys * changeKw / phases;
            _variance[step] += Obeys * changeKw * changeKw / phases;
            ended = kw > 0 && step >= from && step < until ? Math.Min(ended, step - from) : ended;
            low = Math.Min(low, thermostat.IndoorC);
            high = Math.Max(high, thermostat.IndoorC);
            if (step < until + 3 * Telemetry.StepsPerHour)
            {
                usualLow = Math.Min(usualLow, quiet[step + 1].IndoorC);
                usualHigh = Math.Max(usualHigh, quiet[step + 1].IndoorC);
                driftK = Math.Max(usualLow - low, high - usualHigh);
            }

            meanKw += step >= _from && step < _until ? changeKw / (_until - _from) : 0;
        }

        TensorPrimitives.MultiplyAdd<double>(quietKw, 1.0 / phases, _baselineKw, _baselineKw);
        _meanVariance += Obeys * meanKw * meanKw / phases;
        _homeLoadKw += InEvent(quietKw) / phases;
        _shedsEnded[ended]++;
        _driftsK.Add((float)Math.Max(0, driftK));
    }

    /// <summary>After a home's last phase: turns its mean squares into variances.</summary>
    public void CloseHome(ShedScene scene)
    {
        var hours = (_until - _from) * Telemetry.StepHours;
        var outdoorC = scene.At((_from + _until) / 2).OutdoorC;
        var zone = scene.Season.Coefficients;
        var kwPerK = _homeLoadKw > 0 ? zone.Loss / Math.Abs(zone.Power.Sum() * zone.RelativeCop(outdoorC)) : 0;
        _errors.Add(
            _homeLoadKw * hours, kwPerK * hours, scene.LeadHours, scene.UnseenK(outdoorC), SharedErrors.UsualLevelError,
            powerError: 0);
        _meanVariance -= Math.Pow(InEvent(_homeChangeKw), 2);
        for (var step = 0; step < steps; step++)
        {
            _changeKw[step] += _homeChangeKw[step];
            _variance[step] -= _homeChangeKw[step] * _homeChangeKw[step];
        }

        _mostKw += _homeMostKw;
        _homeMostKw = 0;
        _homeLoadKw = 0;
        Array.Clear(_homeChangeKw);
    }

    public ShedTally Add(ShedTally other)
    {
        TensorPrimitives.Add<double>(_baselineKw, other._baselineKw, _baselineKw);
        TensorPrimitives.Add<double>(_changeKw, other._changeKw, _changeKw);
        TensorPrimitives.Add<double>(_variance, other._variance, _variance);
        TensorPrimitives.Add<double>(_shedsEnded, other._shedsEnded, _shedsEnded);
        _driftsK.AddRange(other._driftsK);
        _meanVariance += other._meanVariance;
        _mostKw += other._mostKw;
        _errors.Add(other._errors);
        return this;
    }

    public ShedResult Result(HomeCounts counts, double temperatureC)
    {
        PowerPoint[] power =
            [.. _baselineKw.Select((kw, step) => new PowerPoint(start + Telemetry.StepLength * step, kw, kw + _changeKw[step]))];
        var recovered = _until + (int)(FlexEvent.Recovery / Telemetry.StepLength);
        var latestSteps = Obedience.LongestDelay * (request.Obedience.Delay / Telemetry.StepLength);
        var arrived = Math.Min(_until - 1, _from + (int)Math.Ceiling(latestSteps));
        List<float> drifts = [.. _driftsK.DefaultIfEmpty().Order()];
        return new ShedResult(
            ToForecast(recovered, counts, temperatureC),
            power,
            InstantShedKw: -_changeKw[arrived],
            MeanEventKw: InEvent(_baselineKw) + InEvent(_changeKw),
            RecoveryPeakKw: power[_until..recovered].Max(point => point.EventKw),
            SavedInEventKwh: -InEvent(_changeKw) * (_until - _from) * Telemetry.StepHours,
            SavedOverDayKwh: -_changeKw.Sum() * Telemetry.StepHours,
            [.. Enumerable.Range(0, _until - _from + 1)
                .Select(step => new ShedShare(step * Telemetry.StepMinutes, _shedsEnded.Take(step).Sum() / drifts.Count))],
            new RoomDrift(drifts.Average(), drifts[(int)(0.9 * drifts.Count)], drifts[^1]));
    }

    private double InEvent(double[] values) => TensorPrimitives.Sum<double>(values.AsSpan(_from.._until)) / (_until - _from);

    private Forecast ToForecast(int recovered, HomeCounts counts, double temperatureC)
    {
        const int Step = Telemetry.StepMinutes;
        static double[] ByMinute(IEnumerable<double> values) =>
            [.. values.SelectMany(value => Enumerable.Repeat(Math.Max(0, value), Step))];
        var evenedShare = InEvent(_variance) > 1e-9 ? _meanVariance / InEvent(_variance) : 0;
        var curve = new ResponseCurve(
            ByMinute(_changeKw.Select(kw => -kw)), ByMinute(_changeKw), new double[steps * Step], ByMinute(_variance),
            evenedShare, _errors.Shed, _errors.Rebound);
        var first = (int)((request.FirstCommand - start) / Telemetry.StepLength);
        return curve.ToForecast(request.Window, start, first * Step, recovered * Step, counts, temperatureC, mostKw: _mostKw);
    }
}
