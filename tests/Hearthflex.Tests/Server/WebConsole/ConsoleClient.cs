using System.Net;
using System.Text.RegularExpressions;

namespace Hearthflex.Tests.Server.WebConsole;

/// <param name="Path">Where the redirects ended, with the query.</param>
internal sealed partial record Shown(int Status, string Path, string Html)
{
    /// <summary>What a reader sees, with plain spaces.</summary>
    public string Text => Spaces().Replace(WebUtility.HtmlDecode(Tags().Replace(Html, " ")), " ");

    [GeneratedRegex("<script.*?</script>|<[^>]*>", RegexOptions.Singleline)]
    private static partial Regex Tags();

    [GeneratedRegex(@"\s+")]
    private static partial Regex Spaces();
}

/// <summary>A browser without scripts: it keeps cookies, follows redirects and sends a form's token.</summary>
internal sealed partial class ConsoleClient(Uri server) : IDisposable
{
    public HttpClient Http { get; } =
        new(new SocketsHttpHandler { UseProxy = false }) { BaseAddress = server, Timeout = Soon.Limit };

    private static CancellationToken Cancellation => TestContext.Current.CancellationToken;

    /// <param name="key">By default an admin's.</param>
    public static async Task<ConsoleClient> SignIn(TestServer server, string? key = null)
    {
        var client = new ConsoleClient(server.Http.BaseAddress!);
        await client.Post("/sign-in", ("key", key ?? server.AdminKey));
        return client;
    }

    public async Task<Shown> Get(string path) => await Read(await Http.GetAsync(path, Cancellation));

    /// <summary>The page once nothing on it is loading.</summary>
    public async Task<Shown> Loaded(string path)
    {
        Shown? page = null;
        await Soon.Until(async () => !(page = await Get(path)).Html.Contains("class=\"loading\"", StringComparison.Ordinal));
        return page!;
    }

    public async Task<string> Token() => TokenField().Match((await Get("/sign-in")).Html).Groups[1].Value;

    public async Task<Shown> Post(string path, params (string Name, string Value)[] fields)
    {
        using var form = new FormUrlEncodedContent(
            fields.Append((Name: "token", Value: await Token())).Select(field => KeyValuePair.Create(field.Name, field.Value)));
        return await Send(path, form);
    }

    /// <summary>Posts just this, with no token added.</summary>
    public async Task<Shown> Send(string path, HttpContent body) => await Read(await Http.PostAsync(path, body, Cancellation));

    public void Dispose() => Http.Dispose();

    private static async Task<Shown> Read(HttpResponseMessage response)
    {
        using (response)
        {
            return new(
                (int)response.StatusCode, response.RequestMessage!.RequestUri!.PathAndQuery,
                await response.Content.ReadAsStringAsync(Cancellation));
        }
    }

    [GeneratedRegex("name=\"token\" value=\"([^\"]+)\"")]
    private static partial Regex TokenField();
}
