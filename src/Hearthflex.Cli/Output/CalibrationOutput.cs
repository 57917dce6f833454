using Hearthflex.Cli.Shell;
using Hearthflex.Learning;
using Hearthflex.Numerics;
using Hearthflex.Workflows.Importing;
using Spectre.Console;

namespace Hearthflex.Cli.Output;

/// <summary>What was learnt, in the terminal and as JSON.</summary>
internal static class CalibrationOutput
{
    public static object Json(Calibration calibration, OfferDelivery? offers = null) => new
    {
        calibration.Events,
        Offers = offers,
        calibration.SuccessRate,
        calibration.DelayMinutes,
        DeafHomes = calibration.NonRespondingHomes,
        calibration.FatigueLoss,
        PortfolioModel = calibration.TopDown is { Coefficients: var a } model
            ? new { A0 = a[0], A1 = a[1], A2 = a[2], A3 = a[3], ErrorKw = model.Error } : null,
        PortfolioWeight = calibration.BlendWeight,
        calibration.Correction.HourFactors,
        ReboundPeakFactor = calibration.Correction.PeakFactor,
        calibration.Correction.RecoveredShare,
        ResponseCurve = calibration.ResponseCurve().Select((share, step) => new { Minute = 5 * step, Share = share }),
    };

    public static void Show(IAnsiConsole console, OfferDelivery? offers)
    {
        if (offers is { Share: var share })
        {
            console.WriteLine($"After {Reports.Words.Count(offers.Events, "verified offer")}, the next is expected to deliver "
                + $"{share.Mean:P0} of its modelled amplitude (p10 to p90: {share.P10:P0} to {share.P90:P0}).");
        }
    }

    public static void Show(IAnsiConsole console, Calibration calibration)
    {
        void Line(string name, Estimate value, string format, string unit = "") => console.MarkupLine(
            $"  {name,-26}[bold]{value.Mean.ToString(format, null),6}{unit,-4}[/]  "
            + $"p10 to p90: {value.P10.ToString(format, null)} to {value.P90.ToString(format, null)}");

        console.WriteLine($"Learnt from {calibration.Events:N0} verified events. Forecasts and plans now use this.\n");
        Line("Success rate", calibration.SuccessRate, "F2");
        Line("Delay", calibration.DelayMinutes, "F1", " min");
        Line("Loss per recent block", calibration.FatigueLoss, "0 %;-0 %;0 %");
        console.WriteLine(
            $"\nAfter a one-hour block the rebound peaks at {calibration.ResponseCurve().Max():P0} of the reduction.");
        console.WriteLine(calibration.TopDown is { Coefficients: var a }
            ? $"A home sheds {a[0]:F2} {Term(a[1], 3)} T {Term(a[2], 2)} cos {Term(a[3], 2)} sin kW."
                + (calibration.Blend is null ? "" : $" That model has a weight of {calibration.BlendWeight:P0} beside "
                    + $"the homes' own.")
            : $"The portfolio model needs {TopDown.LeastEvents} events with weather.");
        console.WriteLine(calibration.NonRespondingHomes.Count == 0
            ? "No home was found never to respond."
            : $"These never respond, and are left out of plans: "
                + $"{Terminal.Printable(Import.Some(calibration.NonRespondingHomes))}.");
    }

    private static string Term(double value, int decimals) => $"{(value < 0 ? '−' : '+')} {Math.Abs(value).ToString($"F{decimals}", null)}";
}
