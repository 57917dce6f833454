using System.Text.Json;
using System.Text.Json.Serialization;
using Hearthflex.Series;
using Hearthflex.Verification;
using Hearthflex.Workflows.Events;

namespace Hearthflex.Workflows.Verifying;

/// <summary>A result as it is stored. Equal results give equal text.</summary>
internal static class VerifiedJson
{
    private static readonly JsonSerializerOptions Options = new(PlanRecord.Options) { Converters = { new SeriesConverter() } };

    public static string Of(Verified verified) => JsonSerializer.Serialize(verified, Options);

    public static Verified Parse(string json) => JsonSerializer.Deserialize<Verified>(json, Options)!;

    private sealed record Curve(Instant Start, Duration Step, float[] Values);

    private sealed class SeriesConverter : JsonConverter<TimeSeries>
    {
        public override TimeSeries Read(ref Utf8JsonReader reader, Type typeToConvert, JsonSerializerOptions options)
        {
            var curve = JsonSerializer.Deserialize<Curve>(ref reader, options)!;
            return new TimeSeries(curve.Start, curve.Step, curve.Values);
        }

        public override void Write(Utf8JsonWriter writer, TimeSeries value, JsonSerializerOptions options) =>
            JsonSerializer.Serialize(writer, new Curve(value.Start, value.Step, value.Values.ToArray()), options);
    }
}
