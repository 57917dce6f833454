using System.Text.Json;
using System.Text.Json.Serialization;
using Hearthflex.Forecasting;
using Hearthflex.Planning;
using NodaTime.Serialization.SystemTextJson;

namespace Hearthflex.Workflows.Events;

/// <summary>What was asked for, expected and promised when an event was planned. It never changes afterwards.</summary>
/// <param name="SteadyTemperatureC">Set if it took the place of the stored weather.</param>
internal sealed record PlanRecord(
    PlanRequest Request,
    double? SteadyTemperatureC,
    string? Group,
    Forecast Forecast,
    double PromisedKw,
    double PromisedReboundKw,
    IReadOnlyList<ReleaseShare> Releases,
    int SpareHomes,
    IReadOnlyList<Problem> Warnings)
{
    public static readonly JsonSerializerOptions Options = new JsonSerializerOptions
    {
        Converters = { new JsonStringEnumConverter() },
        NumberHandling = JsonNumberHandling.AllowNamedFloatingPointLiterals,
    }.ConfigureForNodaTime(DateTimeZoneProviders.Tzdb);

    /// <summary>The homes that it was limited to, if it was.</summary>
    public IReadOnlyCollection<string>? Homes { get; init; }

    /// <summary>How many identified homes were left out because no device could carry their command.</summary>
    public int UnreachableHomes { get; init; }

    /// <summary>An offer's amplitude by the buildings' models, before what earlier offers have taught.</summary>
    public double? ModelledKw { get; init; }

    public bool IgnoresDevices { get; init; }

    public bool IsForced { get; init; }

    public static PlanRecord? Parse(string? json) => json is null ? null : JsonSerializer.Deserialize<PlanRecord>(json, Options);

    public string ToJson() => JsonSerializer.Serialize(this, Options);
}
