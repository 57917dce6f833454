using System.Text.Json;
using System.Text.Json.Serialization;

namespace Hearthflex.Server.OpenAdr;

// The objects of OpenADR 3.1, each with only the properties that are used.

internal sealed record VtnEvent(
    string Id,
    string ProgramId,
    DateTimeOffset CreatedDateTime,
    DateTimeOffset ModificationDateTime,
    int? Priority = null,
    string? Duration = null,
    IReadOnlyList<string>? Targets = null,
    IReadOnlyList<Descriptor>? PayloadDescriptors = null,
    IReadOnlyList<Descriptor>? ReportDescriptors = null,
    IntervalPeriod? IntervalPeriod = null,
    IReadOnlyList<VtnInterval>? Intervals = null);

internal sealed record Descriptor(
    string PayloadType, string? Units = null, string? ReadingType = null, string? ObjectType = null);

internal sealed record IntervalPeriod(string? Start = null, string? Duration = null, string? RandomizeStart = null);

internal sealed record VtnInterval(int Id, IReadOnlyList<Payload> Payloads, IntervalPeriod? IntervalPeriod = null);

internal sealed record Payload(string Type, IReadOnlyList<JsonElement> Values);

internal sealed record VtnReport(
    [property: JsonPropertyName("eventID")] string EventId,
    string ClientName,
    string ReportName,
    IReadOnlyList<Descriptor> PayloadDescriptors,
    IReadOnlyList<ReportResource> Resources);

internal sealed record ReportResource(string ResourceName, IReadOnlyList<VtnInterval> Intervals);

internal sealed record VtnObject(string Id);

internal sealed record AccessToken(
    [property: JsonPropertyName("access_token")] string Value, [property: JsonPropertyName("expires_in")] int? ExpiresInSeconds =
        null);
