using System.Text.Json;
using System.Text.Json.Serialization;
using Hearthflex.Broadcast;
using Hearthflex.Storage;

namespace Hearthflex.Server.Devices;

[JsonConverter(typeof(JsonStringEnumConverter<SteeringState>))]
internal enum SteeringState
{
    Steering,
    NoBroker,
    NoWish,
    Halted,
}

/// <param name="Number">The five minutes, counted from 1970.</param>
/// <param name="PredictedKw">Null while the controller trains.</param>
/// <param name="TotalKw">The substation's; null until it arrives.</param>
internal sealed record SteeredStep(
    long Number, double WantedKw, double? PredictedKw, double Signal, double OffsetK, double? TotalKw = null)
{
    [JsonIgnore]
    public Instant Start => Instant.FromUnixTimeSeconds(Number * HomeRule.StepSeconds);
}

/// <summary>The last day of live steering, kept in the store for people to look at. The controller never reads it.</summary>
internal sealed record SteeringLog(SteeringState State, IReadOnlyList<SteeredStep> Steps)
{
    private const string Setting = "steering-log";

    public static SteeringLog? Read(Store store) =>
        store.Settings.Get(Setting) is { } json ? JsonSerializer.Deserialize<SteeringLog>(json) : null;

    public void Save(Store store) => store.Settings.Set(Setting, JsonSerializer.Serialize(this));

    /// <param name="totals">Those that have arrived, each by how many steps before this one its five minutes began.</param>
    public SteeringLog With(SteeredStep step, IEnumerable<(int StepsAgo, double Kw)> totals)
    {
        var kept = Steps.Where(old => old.Number < step.Number && old.Number > step.Number - Controller.LoggedSteps).ToList();
        foreach (var (stepsAgo, kw) in totals.Where(total => double.IsFinite(total.Kw)))
        {
            if (kept.FindIndex(old => old.Number == step.Number - stepsAgo) is var index and >= 0)
            {
                kept[index] = kept[index] with { TotalKw = kw };
            }
        }

        return new(SteeringState.Steering, [.. kept, step]);
    }

    /// <summary>
    /// Each step's total less the level at rest: the mean of the last hour's worth of earlier totals for which no
    /// change was wanted.
    /// Training stirs the homes, and is no rest. Nothing meters the homes alone, so a drift of the substation's other
    /// load counts as
    /// theirs. NaN where either is unknown.
    /// </summary>
    public double[] MeasuredKw()
    {
        var measured = new double[Steps.Count];
        var atRest = new List<double>();
        foreach (var (index, step) in Steps.Index())
        {
            measured[index] = step is { PredictedKw: not null, TotalKw: { } kw } && atRest.Count > 0
                ? kw - atRest.TakeLast(HomeRule.StepsPerHour).Average() : double.NaN;
            if (step is { WantedKw: 0, PredictedKw: not null, TotalKw: { } restingKw })
            {
                atRest.Add(restingKw);
            }
        }

        return measured;
    }

    /// <summary>The RMS miss where a change was wanted and measured, as a share of the largest; null if it never was.</summary>
    public double? TrackingError()
    {
        var scored = Steps.Zip(MeasuredKw(), (step, kw) => (Step: step, ResidualKw: kw - step.WantedKw))
            .Where(each => each.Step.WantedKw != 0 && double.IsFinite(each.ResidualKw)).ToList();
        return scored.Count == 0 ? null
            : Math.Sqrt(scored.Average(each => each.ResidualKw * each.ResidualKw)) / scored.Max(
                each => Math.Abs(each.Step.WantedKw));
    }
}
