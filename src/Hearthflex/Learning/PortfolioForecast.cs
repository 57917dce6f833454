using Hearthflex.Comfort;
using Hearthflex.Forecasting;
using Hearthflex.Identification;
using Hearthflex.Numerics;
using Hearthflex.Planning;

namespace Hearthflex.Learning;

/// <summary>Forecasts from past events alone: the top-down reduction for each home, along the learnt curve.</summary>
internal static class PortfolioForecast
{
    private const double ShapeError = 0.2;
    private const int Step = ResponseCurve.StepMinutes;

    /// <remarks>
    /// With no model of a home there is no comfort limit either, so only contracts and availability leave homes out.
    /// </remarks>
    public static Forecast Of(IReadOnlyList<ModelledHome> homes, ForecastRequest request, Calibration? calibration)
    {
        var window = request.CheckedWindow();
        if (calibration?.TopDown is null)
        {
            throw new InputException(
                $"The portfolio model needs {TopDown.LeastEvents} verified decreases. "
                + $"Run {Remedy.VerifyAll} and then {Remedy.Learn}.");
        }

        var alike = homes.Where(home => !calibration.TopDown.IsOfIdentifiedHomes || home.Model.Status == HomeStatus.Identified)
            .ToList();
        var available = alike.Where(home => home.Home.IsAvailable(window, home.Climate.Zone)).ToList();
        var able = available.FindAll(home => ComfortContract.MaxBlockOf(home.Home) >= window.Duration
            && (request.IsWhatIf || new ComfortContract(home.Home, home.Climate.Zone).LockRefusal(window) is null));
        var forecast =
            Of(homes, [.. able.Select(home => new Command(home.Home.Id, CommandAction.Block, window.Start, window.End))],
            request, calibration, Step);
        return forecast with
        {
            Homes = forecast.Homes with
            {
                OverLimit = available.Count - able.Count,
                Unavailable = alike.Count - available.Count,
                NotIdentified = homes.Count - alike.Count,
            },
        };
    }

    /// <summary>The response to these commands. The calibration must hold a top-down model.</summary>
    public static Forecast Of(
        IReadOnlyList<ModelledHome> homes, IReadOnlyList<Command> commands, ForecastRequest request, Calibration calibration,
        int peakMinutes)
    {
        var window = request.Window;
        var model = calibration.TopDown!;
        var horizon =
            new Horizon(window, new Interval(commands.Select(command => command.From).Append(window.Start).Min(), window.End));
        var temperatureC = horizon.TemperatureC(homes);
        if (double.IsNaN(temperatureC))
        {
            throw new InputException(
                ProblemCode.NoWeather,
                $"There is no weather for {window.Start}. Import a forecast, or give {Input.Temperature}.");
        }

        var count = commands.DistinctBy(command => command.Home).Count();
        var perHome = model.PerHomeKw(temperatureC, PastEvent.HourOfDayAt(window, homes[0].Climate.Zone), count);
        var perHomeKw = perHome.Mean * request.Obedience.SuccessRate / calibration.SuccessRate.Mean;
        var error = perHome.Mean > 0 ? (perHome.P90 - perHome.Mean) / Estimate.Z90 / perHome.Mean : 0;
        var until = (int)horizon.Minute(commands.Select(command => command.Until).Append(window.End).Max() + FlexEvent.Recovery);
        var blocks = commands.CountBy(command => new MinuteSpan(horizon.Minute(command.From), horizon.Minute(command.Until)));
        var change = calibration.Rebound.Change(blocks, until + Step, request.Obedience.Delay);
        double[] shedKw = [.. change.Select(share => perHomeKw * Math.Max(0, -share))];
        double[] reboundKw = [.. change.Select(share => perHomeKw * Math.Max(0, share))];
        var none = new double[change.Length];
        var isUnseen = temperatureC < model.ColdestC - 1 || temperatureC > model.WarmestC + 1;
        var counts = new HomeCounts(count, 0, 0, 0, isUnseen ? count : 0);
        var curve = new ResponseCurve(shedKw, reboundKw, none, none, 0, error, double.Hypot(error, ShapeError));
        var forecast = curve.ToForecast(horizon, horizon.WindowMinutes.Start, until, counts, temperatureC, peakMinutes);
        return forecast with { Model = ForecastModel.Portfolio };
    }
}
