using System.Text.Json.Nodes;

namespace Hearthflex.Server.Views;

/// <summary>Words problems with the API's JSON keys, query parameters and routes.</summary>
internal sealed class ApiWording : Wording
{
    public static ApiWording Instance { get; } = new();

    public static IReadOnlyDictionary<Input, string> Keys { get; } = new Dictionary<Input, string>
    {
        [Input.Zone] = "zone",
        [Input.Unit] = "unit",
        [Input.Stamp] = "stamp",
        [Input.Cumulative] = "cumulative",
        [Input.PerInterval] = "cumulative=false",
        [Input.Home] = "home",
        [Input.HomeId] = "home",
        [Input.Dates] = "dates",
        [Input.Decimal] = "decimal",
        [Input.Column] = "column",
        [Input.ColumnName] = "column",
        [Input.ExportColumn] = "exportColumn",
        [Input.Interval] = "intervalMinutes",
        [Input.Area] = "area",
        [Input.Year] = "year",
        [Input.Temperature] = "temperatureC",
        [Input.Duration] = "durationMinutes",
        [Input.Model] = "model",
        [Input.Group] = "group",
        [Input.Id] = "id",
        [Input.Tariff] = "tariff",
    };

    public static IReadOnlyDictionary<Remedy, string> Routes { get; } = new Dictionary<Remedy, string>
    {
        [Remedy.ImportMeter] = "POST /api/v1/readings",
        [Remedy.ImportWeather] = "POST /api/v1/weather",
        [Remedy.ImportThermostat] = "POST /api/v1/thermostat-logs",
        [Remedy.ImportHomes] = "POST /api/v1/homes",
        [Remedy.Identify] = "POST /api/v1/identify",
        [Remedy.FitThermal] = "POST /api/v1/thermal-fit",
        [Remedy.VerifyAll] = "POST /api/v1/events/{id}/verify",
        [Remedy.Learn] = "POST /api/v1/learn",
        [Remedy.ListEvents] = "GET /api/v1/events",
        [Remedy.ListHomes] = "GET /api/v1/homes",
    };

    /// <summary>A copy of a stored document, with text in place of every problem in it.</summary>
    public JsonNode? SayWithin(JsonNode? node) => node switch
    {
        _ when ProblemJson.IsProblem(node) => Say(ProblemJson.FromNode(node!)),
        JsonObject fields => new JsonObject(fields.Select(field => KeyValuePair.Create(field.Key, SayWithin(field.Value)))),
        JsonArray items => new JsonArray([.. items.Select(SayWithin)]),
        _ => node?.DeepClone(),
    };

    protected override string Name(Input input, string? value) =>
        !Keys.TryGetValue(input, out var key) ? base.Name(input, value)
        : value is null ? $"'{key}'"
        : $"'{key}={value}'";

    // No route takes a method.
    protected override string Name(Remedy remedy, string? method) =>
        method is null && Routes.TryGetValue(remedy, out var route) ? route : base.Name(remedy, method);
}
