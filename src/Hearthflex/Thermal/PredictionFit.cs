using System.Numerics.Tensors;
using Hearthflex.Identification;
using Hearthflex.Numerics;

namespace Hearthflex.Thermal;

/// <summary>
/// Fits a room by the errors of its predictions 1, 2 and 4 hours ahead. The network is linear, so each error is the sum of what
/// the heat balance leaves unexplained in each hour, times the share of that which is still in the air at the end.
/// </summary>
internal sealed class PredictionFit
{
    // The parameters, in kelvin an hour. Those before Power have a column each.
    private const int Loss = 0, Masses = 1, Sun = 3, StoredSun = 4, Gain = 5, Power = Gain + 1 + 2 * Waves, Paths = 3,
        AboveKnee = Power + Paths, Cop = AboveKnee + 1, Hidden = Cop + 1, Count = Hidden + 2;

    // The shortest of four daily waves lasts six hours, which can follow a timer for hot water or an evening's cooking.
    private const int Waves = 4;

    private const int Hour = Telemetry.StepsPerHour, Ahead = 4, RowsPerStart = 4;

    // The last day's mean imbalance counts as if it lasted the four hours. That keeps the load right, which hidden gains hide.
    private const double BalanceWeight = Ahead;

    // A COP's slope that is 0.01 from the usual one counts like one prediction that is 0.3 K off.
    private const double CopWeight = 30;

    // A time constant of 1,000 hours, and 200 kWh to a kelvin: beyond any house, and only there to keep the room physical.
    private const double LeastLoss = 0.001, LeastPower = 0.005;

    // Furniture and masonry; radiators and a floor; a visit or an open window, and a spell of wind or absence.
    private static readonly double[] MassRates = [Telemetry.Rate(1.5), Telemetry.Rate(12)],
        EmitterRates = [Telemetry.Rate(1), Telemetry.Rate(4)], HiddenHours = [3, 24];

    private static readonly double[][] Daily = [.. Enumerable.Range(0, 24).Select(hour => (double[])
        [1, .. Enumerable.Range(1, Waves).Select(wave => Math.SinCos(wave * hour * Math.Tau / 24))
            .SelectMany(wave => new[] { wave.Sin, wave.Cos })])];

    private readonly int _sign;
    private readonly double _usualOutdoorC, _kneeKw, _shareAbove;

    // Hourly means. Each path of the heat has four: the power below and above the knee, and both times the outdoor temperature.
    private readonly double[][] _columns;
    private readonly double[] _changeK, _unexplainedK, _quickK, _slowK;
    private readonly bool[] _isFresh;

    // The hours from which a prediction starts, in order of fold.
    private readonly List<(byte Fold, int Hour)> _starts = [];

    private PredictionFit(Telemetry telemetry, List<(int From, int Until)> spans, Season season, double usualOutdoorC)
    {
        _sign = season == Season.Heating ? 1 : -1;
        _usualOutdoorC = usualOutdoorC;
        float[] kw = [.. spans.SelectMany(span => telemetry.Kw[span.From..span.Until])];
        _kneeKw = Sample.Quantile(Array.FindAll(kw, value => value > SetpointProfile.LeastKw), 0.5);
        _shareAbove = kw.Sum(value => Math.Max(0, value - _kneeKw)) / kw.Sum();
        var hours = spans.Sum(span => (span.Until - 1) / Hour - (span.From + Hour - 1) / Hour);
        _columns = [.. Enumerable.Range(0, Power + 4 * Paths).Select(_ => new double[hours])];
        (_changeK, _unexplainedK) = (new double[hours], new double[hours]);
        (_quickK, _slowK, _isFresh) = (new double[hours], new double[hours], new bool[hours]);
        Fill(telemetry, spans);
        _starts.Sort();
    }

    /// <summary>The room, and the rooms fitted without each fold of the days; null if the power shows no effect.</summary>
    public static (ZoneCoefficients Best, ZoneCoefficients[] Resampled)? Fit(
        Telemetry telemetry, List<(int From, int Until)> spans, Season season, double usualOutdoorC)
    {
        var fit = new PredictionFit(telemetry, spans, season, usualOutdoorC);
        double[] start = new double[Count], least = new double[Count], most = new double[Count];
        void Allow(Range terms, double from, double usual, double to)
        {
            least.AsSpan(terms).Fill(from);
            start.AsSpan(terms).Fill(usual);
            most.AsSpan(terms).Fill(to);
        }

        // Couplings stay far below 12 an hour, at which a step of five minutes would overshoot.
        Allow(Loss..Masses, LeastLoss, 0.02, 1);
        Allow(Masses..Sun, 0, 0.2, 2);
        Allow(Sun..Gain, 0, 0, double.MaxValue);
        Allow(Gain..Power, double.MinValue, 0, double.MaxValue);
        Allow(Power..AboveKnee, 0, 0.2, double.MaxValue);
        Allow(AboveKnee..Cop, 0, 0.5, 1);
        Allow(Cop..Hidden, season == Season.Heating ? 0 : ZoneFit.LeastCoolingCopPerK, ZoneFit.UsualCopPerK, ZoneFit.MostCopPerK);
        Allow(Hidden.., 0, 0.2, 1);
        least[Power] = LeastPower;

        // People give heat. A negative gain would stand in for the loss, and the load would then not grow with the cold.
        least[Gain] = 0;
        int RowsBefore(int fold) => RowsPerStart * fit._starts.Count(one => one.Fold < fold);
        Range[] folds = [.. Enumerable.Range(0, HeatBalance.Folds).Select(fold => RowsBefore(fold)..RowsBefore(fold + 1))];
        if (fit._starts.Count < 2 * Count)
        {
            return null;
        }

        var (best, resampled) = new BoundedFit(fit.Errors, RowsPerStart * fit._starts.Count + 1, least, most).Solve(start, folds);
        return best[Power..AboveKnee].Sum() > 2 * LeastPower ? (fit.Room(best), Array.ConvertAll(resampled, fit.Room)) : null;
    }

    private void Fill(Telemetry telemetry, List<(int From, int Until)> spans)
    {
        var folds = HeatBalance.FoldOfSteps(telemetry, spans);
        double[] terms = new double[_columns.Length], massC = new double[MassRates.Length];
        var (row, isFresh) = (0, true);
        foreach (var (span, (from, until)) in spans.Index())
        {
            if (Telemetry.StartsAfresh(spans, span))
            {
                Array.Fill(massC, telemetry.IndoorC[from]);
                Array.Clear(terms);
                (terms[StoredSun], isFresh) = (telemetry.SunKwM2[from], true);
            }

            for (var first = (from + Hour - 1) / Hour * Hour; first + Hour < until; first += Hour, row++)
            {
                for (var i = first; i < first + Hour; i++)
                {
                    AddStep(telemetry, i, row, terms, massC);
                }

                _changeK[row] = telemetry.IndoorC[first + Hour] - telemetry.IndoorC[first];
                (_isFresh[row], isFresh) = (isFresh, false);
                if (first - from >= RoomPredictor.SettlingSteps && first + Ahead * Hour < until)
                {
                    _starts.Add((folds[first], row));
                }
            }
        }
    }

    /// <summary>Adds a step's terms to its hour, and moves those that remember on.</summary>
    private void AddStep(Telemetry telemetry, int step, int row, double[] terms, double[] massC)
    {
        double indoorC = telemetry.IndoorC[step], warmerK = telemetry.OutdoorC[step] - _usualOutdoorC;
        terms[Loss] = telemetry.OutdoorC[step] - indoorC;
        terms[Sun] = telemetry.SunKwM2[step];
        Daily[telemetry.Hour[step]].CopyTo(terms, Gain);
        terms[Power] = Math.Min(telemetry.Kw[step], _kneeKw);
        terms[Power + 1] = telemetry.Kw[step] - terms[Power];
        terms[Power + 2] = terms[Power] * warmerK;
        terms[Power + 3] = terms[Power + 1] * warmerK;
        for (var k = 0; k < massC.Length; k++)
        {
            terms[Masses + k] = massC[k] - indoorC;
            massC[k] -= MassRates[k] * terms[Masses + k];
        }

        for (var k = 0; k < terms.Length; k++)
        {
            _columns[k][row] += terms[k] / Hour;
        }

        terms[StoredSun] += ZoneCoefficients.StoredSunRate * (terms[Sun] - terms[StoredSun]);
        for (var k = 4; k < 4 * Paths; k++)
        {
            terms[Power + k] += EmitterRates[k / 4 - 1] * (terms[Power + k % 4] - terms[Power + k]);
        }
    }

    private void Errors(double[] fit, double[] errors)
    {
        var unexplainedK = _unexplainedK;
        _changeK.CopyTo(unexplainedK, 0);
        ReadOnlySpan<double> weights = [_sign, _sign * fit[AboveKnee], fit[Cop], fit[Cop] * fit[AboveKnee]];
        for (var k = 0; k < _columns.Length; k++)
        {
            var weight = k < Power ? fit[k] : fit[Power + (k - Power) / 4] * weights[(k - Power) % 4];
            TensorPrimitives.MultiplyAdd<double>(_columns[k], -weight, unexplainedK, unexplainedK);
        }

        double quickRate = 1 - Math.Exp(-1 / HiddenHours[0]), slowRate = 1 - Math.Exp(-1 / HiddenHours[1]);
        for (var i = 1; i < unexplainedK.Length; i++)
        {
            _quickK[i] = _isFresh[i] ? 0 : _quickK[i - 1] + quickRate * (unexplainedK[i - 1] - _quickK[i - 1]);
            _slowK[i] = _isFresh[i] ? 0 : _slowK[i - 1] + slowRate * (unexplainedK[i - 1] - _slowK[i - 1]);
        }

        var left = Remaining(fit);
        var row = 0;
        foreach (var (_, i) in _starts)
        {
            var hiddenK = fit[Hidden] * _quickK[i] + fit[Hidden + 1] * _slowK[i];
            double first = unexplainedK[i] - hiddenK, second = unexplainedK[i + 1] - hiddenK;
            errors[row++] = left[0] * first;
            errors[row++] = left[1] * first + left[0] * second;
            errors[row++] = left[3] * first + left[2] * second + left[1] * (unexplainedK[i + 2] - hiddenK)
                + left[0] * (unexplainedK[i + 3] - hiddenK);
            errors[row++] = BalanceWeight * _slowK[i];
        }

        errors[row] = CopWeight * (fit[Cop] - ZoneFit.UsualCopPerK);
    }

    /// <summary>The share of an hour's heat that is in the air at its end, an hour later, and so on.</summary>
    private static double[] Remaining(double[] fit)
    {
        var left = new double[Ahead];
        double air = 1, light = 0, heavy = 0;
        for (var step = 0; step < Ahead * Hour; step++)
        {
            left[step / Hour] += air / Hour;
            double toLight = air - light, toHeavy = air - heavy;
            air -= (fit[Loss] * air + fit[Masses] * toLight + fit[Masses + 1] * toHeavy) / Hour;
            light += MassRates[0] * toLight;
            heavy += MassRates[1] * toHeavy;
        }

        return left;
    }

    private ZoneCoefficients Room(double[] fit)
    {
        var meanWeight = 1 - _shareAbove * (1 - fit[AboveKnee]);
        double PerKw(int path) => _sign * meanWeight * fit[Power + path] / Hour;
        return new(fit[Loss] / Hour, [PerKw(0)], fit[Sun] / Hour,
            Array.ConvertAll(Daily, waves => TensorPrimitives.Dot<double>(waves, fit.AsSpan(Gain..Power)) / Hour))
        {
            StoredSun = fit[StoredSun] / Hour,
            Masses = [.. MassRates.Select((rate, k) => new Mass(fit[Masses + k] / Hour, rate)).Where(mass => mass.Coupling > 0)],
            Emitters = [.. EmitterRates.Select((rate, k) => new Emitter(PerKw(1 + k), rate))],
            Knee = new PowerKnee(_kneeKw, 1 / meanWeight, fit[AboveKnee] / meanWeight),
            HiddenGains = [.. HiddenHours.Select((hours, k) => new HiddenGain(fit[Hidden + k], Telemetry.Rate(hours)))],
            CopPerK = _sign * fit[Cop],
            UsualOutdoorC = _usualOutdoorC,
        };
    }
}
