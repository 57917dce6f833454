using System.Text.Encodings.Web;
using System.Text.Json;
using System.Text.Json.Serialization;
using NodaTime.Serialization.SystemTextJson;

namespace Hearthflex.Cli.Shell;

/// <summary>The JSON of --json: camelCase keys, kebab-case enums, ISO instants, four decimals, and null for NaN.</summary>
internal static class JsonOutput
{
    private static readonly JsonSerializerOptions Options = new JsonSerializerOptions
    {
        PropertyNamingPolicy = JsonNamingPolicy.CamelCase,
        WriteIndented = true,
        Encoder = JavaScriptEncoder.UnsafeRelaxedJsonEscaping,
        Converters =
        {
            new JsonStringEnumConverter(JsonNamingPolicy.KebabCaseLower), new Rounded<double>(), new Rounded<float>(),
            new Worded(),
        },
    }.ConfigureForNodaTime(DateTimeZoneProviders.Tzdb);

    public static string Serialize(object value) => JsonSerializer.Serialize(value, Options);

    private sealed class Rounded<T> : JsonConverter<T>
        where T : System.Numerics.INumber<T>
    {
        public override T Read(ref Utf8JsonReader reader, Type typeToConvert, JsonSerializerOptions options) =>
            T.CreateChecked(reader.GetDouble());

        public override void Write(Utf8JsonWriter writer, T value, JsonSerializerOptions options)
        {
            if (T.IsFinite(value))
            {
                // Adding zero turns -0 into 0.
                writer.WriteNumberValue(Math.Round(double.CreateChecked(value), 4) + 0.0);
            }
            else
            {
                writer.WriteNullValue();
            }
        }
    }

    private sealed class Worded : JsonConverter<Problem>
    {
        public override Problem Read(ref Utf8JsonReader reader, Type typeToConvert, JsonSerializerOptions options) =>
            throw new NotSupportedException();

        public override void Write(Utf8JsonWriter writer, Problem value, JsonSerializerOptions options) =>
            writer.WriteStringValue(CommandLineWording.Instance.Say(value));
    }
}
