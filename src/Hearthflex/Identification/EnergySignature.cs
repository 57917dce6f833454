using Hearthflex.Numerics;

namespace Hearthflex.Identification;

/// <summary>One arm of an energy signature: load that grows by a slope beyond a balance temperature.</summary>
/// <param name="MeanK">How far beyond the balance temperature the days of this season lie on average.</param>
internal readonly record struct SignatureArm(double BalanceC, double KwPerK, double KwPerKError, double MeanK)
{
    public double MeanKw => KwPerK * MeanK;

    /// <summary>The slope in standard errors.</summary>
    public double Evidence => KwPerK > 0 ? KwPerK / KwPerKError : 0;
}

/// <summary>
/// Daily load as a constant plus a heating and a cooling arm (the change-point model of ASHRAE Guideline 14),
/// fitted with Huber weights. Where the data never reach a balance temperature, it falls back on a usual one.
/// </summary>
internal sealed record EnergySignature(double BaseKw, SignatureArm Heating, SignatureArm Cooling)
{
    // In felt temperature, which counts the sun. Heating ends, and cooling starts, near these in most homes.
    private const double UsualHeatingBalanceC = 18, UsualCoolingBalanceC = 24, BalanceSpreadK = 3;

    public SignatureArm this[Season season] => season == Season.Heating ? Heating : Cooling;

    /// <summary>The felt temperature that parts the seasons.</summary>
    public double ValleyC => (Heating.BalanceC + Cooling.BalanceC) / 2;

    /// <summary>How far a temperature lies beyond the season's balance; negative outside the season.</summary>
    public double KelvinInto(Season season, double feltC) =>
        season == Season.Heating ? Heating.BalanceC - feltC : feltC - Cooling.BalanceC;

    public double Kw(Season season, double feltC) => this[season].KwPerK * Math.Max(0, KelvinInto(season, feltC));

    public static EnergySignature Fit(float[] feltC, float[] dailyKw) =>
        Fit(feltC, dailyKw, [.. Enumerable.Range(4, 19)], [.. Enumerable.Range(17, 15)]);

    /// <summary>Another load's slopes at these balance temperatures, so that the two compare.</summary>
    public EnergySignature Refit(float[] feltC, float[] dailyKw) =>
        Fit(feltC, dailyKw, [(int)Heating.BalanceC], [(int)Cooling.BalanceC]);

    private static EnergySignature Fit(float[] feltC, float[] dailyKw, int[] heatingC, int[] coolingC)
    {
        var days = feltC.Zip(dailyKw, (c, kw) => new Day(c, kw, 1)).Where(day => double.IsFinite(day.FeltC + day.Kw)).ToArray();
        var fit = FitWeighted(days, heatingC, coolingC);
        for (var pass = 0; pass < 2; pass++)
        {
            float[] residuals = [.. days.Select(
                day => (float)Math.Abs(
                    day.Kw - fit.BaseKw - fit.Kw(Season.Heating, day.FeltC) - fit.Kw(Season.Cooling, day.FeltC)))];
            var limit = 3 * Sample.Quantile(residuals, 0.5) + 1e-6;
            fit = FitWeighted(
                [.. days.Zip(residuals, (day, residual) => day with { Weight = Math.Min(1, limit / residual) })], heatingC,
                coolingC);
        }

        return fit;
    }

    private static EnergySignature FitWeighted(Day[] days, int[] heatingC, int[] coolingC)
    {
        var weight = days.Sum(day => day.Weight);
        var meanKw = days.Sum(day => day.Weight * day.Kw) / weight;
        var variation = days.Sum(day => day.Weight * ((day.Kw - meanKw) * (day.Kw - meanKw)));
        Hinge[] heating = [.. heatingC.Select(balance => Hinge.Of(days, meanKw, balance, -1))];
        Hinge[] cooling = [.. coolingC.Select(balance => Hinge.Of(days, meanKw, balance, 1))];

        (double Score, EnergySignature? Fit) best = (double.PositiveInfinity, null);
        foreach (var cold in heating)
        {
            foreach (var warm in cooling.AsSpan(Math.Max(0, cold.BalanceC - coolingC[0])))
            {
                var (coldSlope, warmSlope) = Slopes(cold, warm, weight);
                var left = Math.Max(1e-9, variation - coldSlope * cold.TimesKw - warmSlope * warm.TimesKw);

                // Neighbouring days are alike, so they count as half a day each.
                var score = weight / 4 * Math.Log(left)
                    + Surprise(cold.BalanceC - UsualHeatingBalanceC) + Surprise(warm.BalanceC - UsualCoolingBalanceC);
                if (score < best.Score)
                {
                    var variance = left / Math.Max(1, weight - 3);
                    var baseKw = meanKw - (coldSlope * cold.Sum + warmSlope * warm.Sum) / weight;
                    best = (score,
                        new EnergySignature(
                            baseKw, cold.Arm(coldSlope, variance, weight), warm.Arm(warmSlope, variance, weight)));
                }
            }
        }

        return best.Fit ?? new EnergySignature(0, default, default);
    }

    // Heavy-tailed, as flats and very well insulated houses do start heating far below the usual balance.
    private static double Surprise(double departureK) =>
        2 * Math.Log(1 + departureK * departureK / (3 * BalanceSpreadK * BalanceSpreadK));

    /// <summary>Least squares with both slopes held at zero or above. The arms never overlap.</summary>
    private static (double Cold, double Warm) Slopes(Hinge cold, Hinge warm, double weight)
    {
        double coldSquares = cold.Variation(weight), warmSquares = warm.Variation(weight), cross = -cold.Sum * warm.Sum / weight;
        var determinant = coldSquares * warmSquares - cross * cross;
        var coldSlope = (cold.TimesKw * warmSquares - warm.TimesKw * cross) / determinant;
        var warmSlope = (warm.TimesKw * coldSquares - cold.TimesKw * cross) / determinant;
        if (coldSlope >= 0 && warmSlope >= 0)
        {
            return (coldSlope, warmSlope);
        }

        coldSlope = Math.Max(0, cold.TimesKw / coldSquares);
        warmSlope = Math.Max(0, warm.TimesKw / warmSquares);
        return coldSlope * cold.TimesKw >= warmSlope * warm.TimesKw ? (coldSlope, 0) : (0, warmSlope);
    }

    private readonly record struct Day(double FeltC, double Kw, double Weight);

    /// <summary>Weighted sums of the kelvin beyond one balance temperature.</summary>
    private readonly record struct Hinge(int BalanceC, double Days, double Sum, double Squares, double TimesKw)
    {
        public static Hinge Of(Day[] days, double meanKw, int balanceC, int sign)
        {
            double count = 0, sum = 0, squares = 0, timesKw = 0;
            foreach (var day in days)
            {
                var kelvin = double.MaxNative(sign * (day.FeltC - balanceC), 0);
                count += kelvin > 0 ? day.Weight : 0;
                sum += day.Weight * kelvin;
                squares += day.Weight * kelvin * kelvin;
                timesKw += day.Weight * kelvin * (day.Kw - meanKw);
            }

            // A handful of days beyond the balance is no season.
            return count < 5 ? new Hinge(balanceC, 0, 0, 0, 0) : new Hinge(balanceC, count, sum, squares, timesKw);
        }

        // The small constant keeps a steady spell of weather from giving any slope it likes.
        public double Variation(double weight) => Squares - Sum * Sum / weight + 1;

        public SignatureArm Arm(double slope, double variance, double weight) =>
            new(BalanceC, slope, Math.Sqrt(variance / Variation(weight)), Days > 0 ? Sum / Days : 0);
    }
}
