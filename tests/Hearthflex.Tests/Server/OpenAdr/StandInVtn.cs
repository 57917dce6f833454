using System.Collections.Concurrent;
using System.Text.Json.Nodes;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Hosting;
using Microsoft.AspNetCore.Http;

namespace Hearthflex.Tests.Server.OpenAdr;

/// <summary>A VTN on loopback. When it is disposed, it checks every request that it saw against the specification.</summary>
internal sealed class StandInVtn : IDisposable
{
    public const string Secret = "s3cret &=+";

    private readonly WebApplication _app;

    public StandInVtn()
    {
        var builder = WebApplication.CreateEmptyBuilder(new WebApplicationOptions());
        builder.WebHost.UseKestrel().UseUrls("http://127.0.0.1:0");
        _app = builder.Build();
        _app.UsePathBase("/openadr3").Run(Serve);
        _app.StartAsync().GetAwaiter().GetResult();
    }

    public Uri Url => new($"{_app.Urls.Single()}/openadr3");

    public List<JsonNode> Events { get; } = [];

    /// <summary>Events that the list misses, as when they slip between pages.</summary>
    public HashSet<string> Unlisted { get; } = [];

    public List<JsonNode> Reports { get; } = [];

    public ConcurrentQueue<SeenRequest> Seen { get; } = [];

    public string Token { get; set; } = "first";

    public bool IsDown { get; set; }

    public void Dispose()
    {
        ((IDisposable)_app).Dispose();
        Assert.All(Seen.Distinct(), request => Assert.True(Specification.IfPresent?.Allows(request) ?? true, $"{request}"));
    }

    private async Task Serve(HttpContext context)
    {
        using var reader = new StreamReader(context.Request.Body);
        var seen = new SeenRequest(
            context.Request.Method, $"{context.Request.Path}", $"{context.Request.QueryString}", context.Request.ContentType,
                await reader.ReadToEndAsync());
        Seen.Enqueue(seen);
        var (status, body) = Answer(seen, context.Request);
        (context.Response.StatusCode, context.Response.ContentType) = (status, "application/json");
        await context.Response.WriteAsync(body);
    }

    private (int Status, string Body) Answer(SeenRequest seen, HttpRequest request)
    {
        switch (seen.Method, seen.Path.Split('/')[1..])
        {
            case var _ when IsDown:
                return (500, "{}");
            case ("POST", ["auth", "token"]):
                return Microsoft.AspNetCore.WebUtilities.QueryHelpers.ParseQuery(seen.Body)["client_secret"] == Secret
                    ? (200, $$"""{"access_token":"{{Token}}","token_type":"Bearer","expires_in":3600}""")
                    : (401, """{"error":"invalid_client"}""");
            case var _ when request.Headers.Authorization != $"Bearer {Token}":
                return (401, "{}");
            case ("GET", ["events"]):
                var page = Events.Where(
                    each => $"{each["programID"]}" == request.Query["programID"] && !Unlisted.Contains($"{each["id"]}"))
                    .Where(each => $"{each["targets"]?[0]}" == $"{request.Query["targets"]}")
                    .Skip(int.Parse($"{request.Query["skip"]}", System.Globalization.CultureInfo.InvariantCulture)).Take(50);
                return (200, $"[{string.Join(',', page)}]");
            case ("GET", ["events", var id]) when Events.Find(each => $"{each["id"]}" == id) is { } found:
                return (200, $"{found}");
            case ("POST", ["reports"]):
                Reports.Add(JsonNode.Parse(seen.Body)!);
                return (201, $$"""{"id":"{{Reports.Count - 1}}"}""");
            case ("PUT", ["reports", var id]) when int.TryParse(id, out var index):
                Reports[index] = JsonNode.Parse(seen.Body)!;
                return (200, $$"""{"id":"{{id}}"}""");
            default:
                return (404, "{}");
        }
    }
}
