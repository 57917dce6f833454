using System.Text.Json.Serialization;
using Hearthflex.Numerics;
using MathNet.Numerics.Statistics;

namespace Hearthflex.Thermal;

/// <summary>How a model predicted the days that were left out of its fit.</summary>
/// <param name="RmseK">1 to 6 hours ahead; NaN where the log has no stretch that long.</param>
/// <param name="NoChangeK">The RMSE of assuming no change, <see cref="Hours"/> ahead.</param>
/// <param name="ShowsResponse">The effect of power stands clear of its error: the room's habits alone can beat no change.</param>
internal sealed record ThermalCheck(double[] RmseK, double NoChangeK, bool ShowsResponse)
{
    /// <summary>A long block and the start of its recovery.</summary>
    public const int Hours = 4;

    // Student's t with the five degrees of freedom of six folds, at 99 % on one side.
    private const double LeastStandardErrors = 3.36;

    [JsonIgnore]
    public double ErrorK => RmseK[Hours - 1];

    /// <summary>Why the model may not say how long a home stays comfortable; null if it may.</summary>
    [JsonIgnore]
    public string? Doubt =>
        double.IsNaN(ErrorK) ? "the log has no six hours in a row to check it on"
        : ErrorK >= NoChangeK ? "on days it has not seen, it predicts the room no better than assuming no change"
        : ShowsResponse ? null : "the log does not show clearly how the room answers to the appliance";

    /// <summary>Each fold of the days is predicted, from every third hour, by the room that was fitted without it.</summary>
    public static ThermalCheck Of(Telemetry telemetry, List<(int From, int Until)> spans, ZoneCoefficients[] resampled)
    {
        var folds = HeatBalance.FoldOfSteps(telemetry, spans);
        var errors = resampled.SelectMany((room, fold) => new RoomPredictor(telemetry, room)
            .Errors(Around(spans, folds, fold), step => step % (3 * Telemetry.StepsPerHour) == 0 && folds[step] == fold))
            .ToLookup(error => error.Hours);
        var responses = Array.ConvertAll(resampled, room => room.ResponseK(Hours));
        var standardError = Math.Sqrt(responses.Length - 1) * responses.PopulationStandardDeviation();
        return new ThermalCheck(
            [.. Enumerable.Range(1, RoomPredictor.MostHours).Select(hours => Rmse(errors[hours], error => error.ErrorK))],
            Rmse(errors[Hours], error => error.NoChangeK), responses.Average() > LeastStandardErrors * standardError);
    }

    public static double Rmse(IEnumerable<RoomError> errors, Func<RoomError, double> of) => errors.Select(of).RootMeanSquare();

    /// <summary>Whether the measured temperature lay within p10 to p90 of the prediction.</summary>
    public bool Covers(RoomError error) => Math.Abs(error.ErrorK) <= Estimate.Z90 * RmseK[error.Hours - 1];

    /// <summary>The fold's days, each with the day before to settle in and the hours after that its predictions reach.</summary>
    private static List<(int From, int Until)> Around(List<(int From, int Until)> spans, byte[] folds, int fold)
    {
        List<(int From, int Until)> parts = [];
        for (var step = 0; step < folds.Length && folds.AsSpan(step).IndexOf((byte)fold) is >= 0 and var offset;)
        {
            var from = step + offset - Telemetry.StepsPerDay;
            var length = folds.AsSpan(step + offset).IndexOfAnyExcept((byte)fold);
            step = length < 0 ? folds.Length : step + offset + length;
            var until = step + RoomPredictor.MostHours * Telemetry.StepsPerHour;
            parts.AddRange(spans.Select(span => (From: Math.Max(from, span.From), Until: Math.Min(until, span.Until)))
                .Where(part => part.From < part.Until));
        }

        return parts;
    }
}
