using System.Text;
using System.Text.Json;
using Hearthflex.Server.Jobs;
using Hearthflex.Server.Views;
using Hearthflex.Server.WebConsole.Parts;
using Hearthflex.Tests.Server.WebConsole;
using Microsoft.Extensions.DependencyInjection;

namespace Hearthflex.Tests.Server;

public sealed class ProblemWordingTests
{
    private const string Undated = "home,time,kwh\na,06-01-2025 00:00,1\na,06-01-2025 01:00,2\na,06-01-2025 02:00,1\n";

    [Fact]
    public async Task Api_NamesARemedyThatWorks()
    {
        await using var server = await TestServer.Start();
        var refused = (await server.Send("POST readings?zone=UTC", Undated)).Json;
        Assert.Equal("bad-file", refused.GetProperty("code").GetString());
        Assert.EndsWith("Give 'dates=dmy' or 'dates=mdy'.", refused.GetProperty("detail").GetString());

        await server.Json("POST readings?zone=UTC&dates=mdy", Undated);
        Assert.Equal(Instant.FromUtc(2025, 6, 1, 0, 0), server.Store.Readings.Span("a")!.Value.Start);
    }

    [Theory]
    [InlineData("GET events/none", "not-found")]
    [InlineData("GET forecast?start=2025-01-06T17:00:00Z&durationMinutes=60", "no-models")]
    [InlineData("POST readings?dates=dmy", "needs-zone")]
    [InlineData("POST readings?year=3", "invalid-input")]
    public async Task Api_GivesACode(string request, string code)
    {
        await using var server = await TestServer.Start();
        var answer = await server.Send(request, request.StartsWith("POST", StringComparison.Ordinal) ? Undated : null);
        Assert.Equal(code, answer.Json.GetProperty("code").GetString());
    }

    [Fact]
    public async Task Api_HasEveryKeyAndRouteThatItNames()
    {
        await using var server = await TestServer.Start();
        var description = await server.Json("GET /openapi/v1.json");
        var routes = description.GetProperty("paths").EnumerateObject()
            .SelectMany(path => path.Value.EnumerateObject(), (path, method) => (Path: path.Name, Method: method)).ToList();
        Assert.Empty(ApiWording.Routes.Values.Except(
            routes.Select(route => $"{route.Method.Name} {route.Path.TrimEnd('/')}"), StringComparer.OrdinalIgnoreCase));

        var parameters = routes
            .SelectMany(route => route.Method.Value.TryGetProperty("parameters", out var all) ? [.. all.EnumerateArray()] : None)
            .Select(parameter => parameter.GetProperty("name").GetString()!);
        var keys = description.GetProperty("components").GetProperty("schemas").EnumerateObject()
            .Where(schema => schema.Name.EndsWith("Body", StringComparison.Ordinal))
            .SelectMany(schema => schema.Value.GetProperty("properties").EnumerateObject(), (_, key) => key.Name);
        var named = ApiWording.Keys.Values.Select(key => key.Split('=')[0]);
        Assert.Empty(named.Except(parameters.Concat(keys), StringComparer.OrdinalIgnoreCase));
    }

    [Fact]
    public async Task Console_HasEveryFieldThatItNames()
    {
        await using var server = await TestServer.Start(prepare: store => store.Homes.Save([new("a") { Groups = ["north"] }]));
        using var client = await ConsoleClient.SignIn(server);
        var upload = await client.Upload("/import", "file", "a.csv", Encoding.UTF8.GetBytes(Undated));
        var forms =
            (await client.Loaded(upload.Path)).Html + (await client.Get("/plan")).Html + (await client.Get("/offers")).Html;
        Assert.All(ConsoleWording.Labels.Values, label => Assert.Matches($"<label[^>]*>{label.Split(':')[0]}\\b", forms));
    }

    [Fact]
    public async Task ImportJobsWarning_IsWordedByWhoeverShowsIt()
    {
        await using var server = await TestServer.Start();
        using var client = await ConsoleClient.SignIn(server);
        var file = "time,kwh\n2025-01-06T00:00Z,1\n2025-01-06T01:00Z,2\n2025-01-06T04:00Z,1\n";
        var upload = await client.Upload("/import", "file", "villa.csv", Encoding.UTF8.GetBytes(file));
        var page = await client.Finished((await client.Post($"{upload.Path}/confirm")).Path);
        Assert.Contains("villa at 6 Jan 2025 02:00.", page.Text);

        var id = server.App.Services.GetRequiredService<JobQueue>().All()[0].Id;
        var warnings = (await server.Json($"GET jobs/{id}")).GetProperty("result").GetProperty("warnings");
        Assert.EndsWith("villa at 2025-01-06T02:00:00Z.", Assert.Single(warnings.EnumerateArray()).GetString());
    }

    private static JsonElement[] None => [];
}
