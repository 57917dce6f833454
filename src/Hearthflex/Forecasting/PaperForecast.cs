using Hearthflex.Numerics;

namespace Hearthflex.Forecasting;

/// <summary>
/// Müller and Jansen (2018), eq. 21–28 (arXiv:1806.07670), which know neither the time of day nor delays. The intervals are ours:
/// the spread of a sum of homes that are each on or off.
/// </summary>
internal static class PaperForecast
{
    public static Forecast Of(IReadOnlyList<FlexibleHome> homes, ForecastRequest request, HomeCounts counts, double temperatureC)
    {
        var hours = request.Window.Duration.TotalHours;
        var obeys = request.Obedience.SuccessRate;
        double reductionKw = 0, reboundKw = 0, reductionVariance = 0, reboundVariance = 0;
        foreach (var home in homes)
        {
            var point = home.Model.At(home.Conditions);
            var lossRate = point.PauseHours is { } pause ? 1 / pause : point.ExpectedKw / home.BandKwh;
            var sheds = obeys * point.DutyCycle;
            var rebounds = obeys * Math.Min(1, hours * lossRate) * (1 - point.DutyCycle);
            reductionKw += point.RunningKw * sheds;
            reboundKw += point.RunningKw * rebounds;
            reductionVariance += Math.Pow(point.RunningKw, 2) * sheds * (1 - sheds);
            reboundVariance += Math.Pow(point.RunningKw, 2) * rebounds * (1 - rebounds);
        }

        var reduction = Estimate.Normal(reductionKw, Math.Sqrt(reductionVariance)).AtLeast(0);
        var rebound = Estimate.Normal(reboundKw, Math.Sqrt(reboundVariance)).AtLeast(0);

        // The paper gives no curve. Its linear storage wins back all that it shed, here at the peak's rate.
        var reboundHours = reboundKw > 0 ? Math.Min(3, hours * reductionKw / reboundKw) : 0;
        var curve = new List<CurvePoint>();
        var step = Duration.FromMinutes(ResponseCurve.StepMinutes);
        for (var time = request.Window.Start; time < request.Window.End + Planning.FlexEvent.Recovery; time += step)
        {
            var after = (time - request.Window.End).TotalHours;
            curve.Add(new CurvePoint(time, after < 0 ? reduction.Negated() : after < reboundHours ? rebound : default));
        }

        var energy = Estimate.Normal(reboundKw * reboundHours, hours * reduction.Spread()).AtLeast(0);
        return new Forecast(request.Window, ForecastModel.Paper, reduction, rebound, energy, curve, counts, temperatureC);
    }
}
