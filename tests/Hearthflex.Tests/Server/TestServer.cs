using System.Net.Http.Headers;
using System.Text;
using System.Text.Json;
using Hearthflex.Server;
using Hearthflex.Server.Hosting;
using Hearthflex.Storage;
using Hearthflex.Storage.Engines;
using Microsoft.AspNetCore.Builder;
using Microsoft.Extensions.DependencyInjection;

namespace Hearthflex.Tests.Server;

internal sealed record Answer(int Status, string Text, string? MediaType, HttpResponseHeaders Headers)
{
    public JsonElement Json => JsonElement.Parse(Text);
}

/// <summary>The real server on a free port of loopback, with a store of its own.</summary>
internal sealed class TestServer : IAsyncDisposable
{
    private readonly Scratch _files = new();

    private TestServer(ServerOptions options, Action<Store>? prepare, Action<IServiceCollection>? more)
    {
        Store = Store.OpenOrCreate(StorePath);
        prepare?.Invoke(Store);
        AdminKey = Key(Role.Admin);
        App = HearthflexServer.Build(Store, options with { Urls = "http://127.0.0.1:0", Logs = false }, more);
    }

    public string StorePath => _files.PathOf("store.db");

    public Store Store { get; }

    public WebApplication App { get; }

    public string AdminKey { get; }

    public HttpClient Http { get; } =
        new(new SocketsHttpHandler { UseProxy = false, Expect100ContinueTimeout = Soon.Limit }) { Timeout = Soon.Limit };

    private static CancellationToken Cancellation => TestContext.Current.CancellationToken;

    /// <param name="prepare">Fills the store before the server starts.</param>
    public static async Task<TestServer> Start(
        ServerOptions? options = null, Action<Store>? prepare = null, Action<IServiceCollection>? more = null)
    {
        var server = new TestServer(
            (options ?? new ServerOptions()) with { HostWording = Hearthflex.Cli.Shell.CommandLineWording.Instance }, prepare, more);
        await server.App.StartAsync(Cancellation);
        server.Http.BaseAddress = new Uri(new Uri(server.App.Urls.Single()), "/api/v1/");
        return server;
    }

    public string Key(Role role, string? home = null) => Store.Keys.Create($"{role}", role, home, NodaConstants.UnixEpoch).Secret;

    /// <param name="request">Such as "GET homes". A path that does not start with a slash is under /api/v1.</param>
    /// <param name="key">Null for an admin's, and empty for none.</param>
    public async Task<Answer> Send(string request, string? body = null, string? key = null, string? idempotencyKey = null)
    {
        var words = request.Split(' ', 2);

        // Otherwise an encoded dot would be taken out of the path.
        var url = words[1].Contains("%2E", StringComparison.Ordinal)
            ? new Uri($"{Http.BaseAddress}{words[1]}", new UriCreationOptions { DangerousDisablePathAndQueryCanonicalization = true })
            : new Uri(Http.BaseAddress!, words[1]);
        using var message = new HttpRequestMessage(new HttpMethod(words[0]), url);
        message.Content = body is null ? null : new StringContent(body, Encoding.UTF8, "application/json");
        message.Headers.Authorization = key is "" ? null : new("Bearer", key ?? AdminKey);

        // A body that is refused for its size would otherwise break the connection before the answer is read.
        message.Headers.ExpectContinue = body?.Length > 1000;
        if (idempotencyKey is not null)
        {
            message.Headers.Add("Idempotency-Key", idempotencyKey);
        }

        using var response = await Http.SendAsync(message, Cancellation);
        return new((int)response.StatusCode, await response.Content.ReadAsStringAsync(Cancellation),
            response.Content.Headers.ContentType?.MediaType, response.Headers);
    }

    /// <summary>The answer to a request that must succeed.</summary>
    public async Task<JsonElement> Json(string request, string? body = null, string? key = null)
    {
        var answer = await Send(request, body, key);
        Assert.True(answer.Status < 300, $"{request}: {answer.Status} {answer.Text}");
        return answer.Json;
    }

    /// <summary>The job that a request starts, once it is done or has failed.</summary>
    public async Task<JsonElement> Job(string request, string? body = null)
    {
        var job = await Json(request, body);
        await Soon.Until(async () =>
            (job = await Json($"GET jobs/{job.GetProperty("id")}")).GetProperty("state").GetString() is "done" or "failed");
        return job;
    }

    /// <summary>Every cell of every table.</summary>
    public string StoredText()
    {
        using var database = new Database(StorePath, 10);
        return string.Join(
            '\n', database.Query("SELECT name FROM sqlite_master WHERE type = 'table'", row => row.GetString(0)).SelectMany(
            table => database.Query($"SELECT * FROM {table}",
                row => $"{table}: {string.Join(' ', Enumerable.Range(0, row.FieldCount).Select(row.GetValue))}")));
    }

    public async ValueTask DisposeAsync()
    {
        Http.Dispose();
        await App.StopAsync(CancellationToken.None);
        await App.DisposeAsync();
        Store.Dispose();
        _files.Dispose();
    }
}
