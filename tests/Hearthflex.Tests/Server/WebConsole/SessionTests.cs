using Hearthflex.Server.Access;
using Hearthflex.Server.Http;
using Hearthflex.Storage;
using Microsoft.AspNetCore.Routing;

namespace Hearthflex.Tests.Server.WebConsole;

public sealed class SessionTests
{
    private static CancellationToken Cancellation => TestContext.Current.CancellationToken;

    [Fact]
    public async Task EveryPage_NeedsAKey_AndEveryPostItsTokenAndAnOperator()
    {
        await using var server = await TestServer.Start(prepare: store => store.Homes.Ensure(["a"]));
        using var stranger = new ConsoleClient(server.Http.BaseAddress!);
        using var household = await ConsoleClient.SignIn(server, server.Key(Role.Household, "a"));
        using var viewer = await ConsoleClient.SignIn(server, server.Key(Role.Viewer));
        using var admin = await ConsoleClient.SignIn(server);
        var pages = ((IEndpointRouteBuilder)server.App).DataSources.SelectMany(source => source.Endpoints).Cast<RouteEndpoint>()
            .Where(page => PageRoutes.IsPage(page) && !page.RoutePattern.RawText!.StartsWith("/sign-", StringComparison.Ordinal))
            .ToList();
        Assert.NotEmpty(pages);
        foreach (var page in pages)
        {
            var path = page.RoutePattern.RawText!.Replace("{", "").Replace("}", "");
            var isPost = page.Metadata.GetMetadata<IHttpMethodMetadata>()!.HttpMethods is ["POST"];
            var isOwn = path == "/" || path.StartsWith("/my", StringComparison.Ordinal);
            Task<Shown> Ask(ConsoleClient client) => isPost ? client.Post(path) : client.Get(path);

            Assert.NotNull(page.Metadata.GetMetadata<Admission>());
            Assert.StartsWith("/sign-in", (await Ask(stranger)).Path);
            Assert.True(isOwn || (await Ask(household)).Status == 403, $"A household reached {path}.");
            if (isPost)
            {
                Assert.True(isOwn || (await Ask(viewer)).Status == 403, $"A viewer posted to {path}.");
                using var untokened = new FormUrlEncodedContent([new("token", await viewer.Token())]);
                Assert.Contains("This form is out of date", (await admin.Send(path, untokened)).Text);
            }
        }
    }

    [Theory]
    [InlineData(null, false)]
    [InlineData("https", true)]
    public async Task Cookie_IsHiddenFromScriptsAndOtherSites_AndSecureBehindTls(string? scheme, bool isSecure)
    {
        await using var server = await TestServer.Start();
        using var client =
            new HttpClient(new SocketsHttpHandler { UseProxy = false, UseCookies = false, AllowAutoRedirect = false })
            {
                BaseAddress = server.Http.BaseAddress,
            };
        client.DefaultRequestHeaders.TryAddWithoutValidation("X-Forwarded-Proto", scheme ?? "http");
        using var form = await client.GetAsync("/sign-in", Cancellation);
        var token = (await form.Content.ReadAsStringAsync(Cancellation)).Split("name=\"token\" value=\"")[1].Split('"')[0];
        client.DefaultRequestHeaders.Add("Cookie", form.Headers.GetValues("Set-Cookie").Single().Split(';')[0]);
        using var fields = new FormUrlEncodedContent([new("token", token), new("key", server.AdminKey)]);
        using var answer = await client.PostAsync("/sign-in", fields, Cancellation);

        var cookie = answer.Headers.GetValues("Set-Cookie").Single();
        Assert.Subset(cookie.Split("; ").ToHashSet(), new HashSet<string> { "httponly", "samesite=lax", "max-age=43200" });
        Assert.Equal(isSecure, cookie.Split("; ").Contains("secure"));
        Assert.DoesNotContain(server.AdminKey[^20..], cookie);
        Assert.Contains("default-src 'none'; script-src 'self';", form.Headers.GetValues("Content-Security-Policy").Single());
    }

    [Fact]
    public async Task Cookie_OpensNoApiRoute_AndEndsWithSignOutOrItsKey()
    {
        await using var server = await TestServer.Start();
        var (key, secret) = server.Store.Keys.Create("anna", Role.Viewer, null, NodaConstants.UnixEpoch);
        using var client = await ConsoleClient.SignIn(server, secret);
        Assert.Equal((200, 401), ((await client.Get("/homes")).Status, (await client.Get("/api/v1/homes")).Status));

        await client.Post("/sign-out");
        Assert.Equal("/sign-in?next=%2Fhomes", (await client.Get("/homes")).Path);
        Assert.Equal("/homes", (await client.Post("/sign-in", ("key", secret), ("next", "/homes"))).Path);

        server.Store.Keys.Revoke(key.Id, NodaConstants.UnixEpoch);
        Assert.StartsWith("/sign-in", (await client.Get("/homes")).Path);
        Assert.Contains("has been revoked", (await client.Post("/sign-in", ("key", secret))).Text);
    }

    [Theory]
    [InlineData("//127.0.0.1:1/elsewhere")]
    [InlineData("/\\127.0.0.1:1")]
    [InlineData("http://127.0.0.1:1")]
    public async Task SignIn_LeadsOnlyToThisServer(string next)
    {
        await using var server = await TestServer.Start();
        using var client = new ConsoleClient(server.Http.BaseAddress!);
        Assert.Equal("/", (await client.Post("/sign-in", ("key", server.Key(Role.Viewer)), ("next", next))).Path);
    }
}
