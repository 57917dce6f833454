using Hearthflex.Identification;
using Hearthflex.Numerics;
using Hearthflex.Series;

namespace Hearthflex.Forecasting;

/// <summary>
/// Homes that drew more than their models in the last hours tend to go on so, since the models miss wind, rain and what people
/// do. How much of such a departure lasts until the event is taken from how much lasted in the weeks before.
/// </summary>
/// <param name="until">The end of the last hour that may be read.</param>
internal sealed class LatestLevel(Instant until)
{
    public const int HistoryHours = 28 * 24;

    /// <summary>Beyond this, the latest readings say no more than the models.</summary>
    public static readonly Duration MostLead = Duration.FromDays(3);

    /// <summary>An hour's weight in the latest level halves in this time.</summary>
    private const double HalfLifeHours = 6;

    /// <summary>Households stray from day to day about half as much as heating strays from its model, for their size.</summary>
    private const double HouseholdSpread = 0.5;

    private const double MostChange = 0.3;
    private const int LeastHours = 7 * 24;
    private static readonly Duration Hour = Duration.FromHours(1);

    private readonly double[] _departureKw = new double[HistoryHours], _homes = new double[HistoryHours];
    private double _householdKw;
    private int _count;

    public Interval History => new(until - Hour * HistoryHours, until);

    /// <param name="meterKw">Without the hours that events disturbed.</param>
    public void Add(HomeModel model, Climate climate, TimeSeries meterKw)
    {
        var kw = meterKw.Resample(History.Start, Hour, HistoryHours);
        var residualKw = new float[HistoryHours];
        var mostKw = 0.0;
        for (var i = 0; i < HistoryHours; i++)
        {
            var conditions = climate.At(kw.TimeAt(i) + Hour / 2);
            var expectedKw = conditions.IsKnown ? model.At(conditions).ExpectedKw : double.NaN;
            residualKw[i] = (float)(kw[i] - expectedKw);
            mostKw = double.MaxNumber(mostKw, expectedKw);
        }

        if (residualKw.Count(float.IsFinite) < LeastHours)
        {
            return;
        }

        // What is left at that hour on every day is the household's, or a lock's.
        double[] usualKw =
            [.. Enumerable.Range(0, 24).Select(hour => Sample.Mean([.. residualKw.Where((_, i) => i % 24 == hour)]))];
        _householdKw += Math.Max(0, Sample.Mean(residualKw));
        _count++;
        for (var i = 0; i < HistoryHours; i++)
        {
            if (float.IsFinite(residualKw[i]))
            {
                // A car that charges is no heat pump.
                _departureKw[i] += Math.Clamp(residualKw[i] - usualKw[i % 24], -mostKw, mostKw);
                _homes[i]++;
            }
        }
    }

    /// <summary>What to multiply the models' load by; 1 if the readings are too few or too old.</summary>
    /// <param name="expectedKw">The mean load that the models give a home at that time.</param>
    public double Factor(Instant time, double expectedKw)
    {
        var lead = Math.Max(1, (int)Math.Ceiling((time - until) / Hour));
        double[] departureKw = [.. _departureKw.Zip(_homes, (kw, homes) => 2 * homes > _count ? kw / homes : double.NaN)];

        // An hour without readings counts as no departure, so that old ones fade.
        var kept = Math.Pow(0.5, 1 / HalfLifeHours);
        double levelKw = 0, products = 0, squares = 0;
        for (var i = 0; i < HistoryHours; i++)
        {
            levelKw = kept * levelKw + (1 - kept) * (double.IsNaN(departureKw[i]) ? 0 : departureKw[i]);
            if (i + lead < HistoryHours && !double.IsNaN(departureKw[i + lead]))
            {
                products += levelKw * departureKw[i + lead];
                squares += levelKw * levelKw;
            }
        }

        if (time - until > MostLead || squares == 0 || !(expectedKw > 0))
        {
            return 1;
        }

        var lastingKw = Math.Clamp(products / squares, 0, 1) * levelKw;
        var applianceShare = 1 / (1 + Math.Pow(HouseholdSpread * _householdKw / _count / expectedKw, 2));
        return 1 + Math.Clamp(applianceShare * lastingKw / expectedKw, -MostChange, MostChange);
    }
}
