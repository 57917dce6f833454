using System.Text.RegularExpressions;
using Hearthflex.Homes;
using Hearthflex.Identification;
using Hearthflex.Numerics;
using Hearthflex.Series;
using Hearthflex.Server.Demo;
using Hearthflex.Server.Hosting;
using Hearthflex.Storage;

namespace Hearthflex.Tests.Server.WebConsole;

public sealed partial class HomesScreenTests
{
    [Fact]
    public async Task Homes_AreSearchedSortedAndPaged()
    {
        await using var server = await TestServer.Start(prepare: Sixty);
        using var client = await ConsoleClient.SignIn(server);
        async Task<string[]> Ids(string query) =>
            [.. HomeLink().Matches((await client.Loaded($"/homes?{query}")).Html).Select(link => link.Groups[1].Value)];

        Assert.Equal(Enumerable.Range(25, 25).Select(Id), await Ids("page=2"));
        Assert.Equal(Enumerable.Range(50, 10).Select(Id), await Ids("page=99"));
        Assert.Equal(["h39", "h38"], (await Ids("by=Power&down=1"))[..2]);
        Assert.Equal(["h00", "h01"], (await Ids("by=Power"))[..2]);
        Assert.Equal(["h00", "h20", "h40"], await Ids("q=NORTH"));
        Assert.Equal(["h40"], await Ids("q=north&show=no-model"));
        Assert.Equal(["h01"], await Ids("show=silent"));
        Assert.Contains("No home matches", (await client.Loaded("/homes?q=%25")).Text);
    }

    [Fact]
    public async Task Portfolio_CountsTheHomes_AndSaysThatWeatherIsMissing()
    {
        await using var server = await TestServer.Start(prepare: Sixty);
        using var client = await ConsoleClient.SignIn(server);
        var text = (await client.Loaded("/")).Text;
        Assert.Contains("Identified 40 homes No flexible load 0 homes Too little data 0 homes Not fitted yet 20 homes", text);
        Assert.Contains("No readings for over 48 h 1 home", text);
        Assert.Contains("There is no weather for the coming hours", text);
    }

    [Fact]
    public async Task Portfolio_ShowsWhatTheApiForecasts()
    {
        var now = Instant.FromUtc(2025, 1, 20, 16, 56);
        await using var server = await TestServer.Start(
            new ServerOptions { Clock = new ServerClock(now, speed: 0.001) }, store => _ = new DemoPortfolio(store, 20, 1));
        using var client = await ConsoleClient.SignIn(server);
        var forecast = await server.Json("GET forecast?start=2025-01-20T17:00:00Z&durationMinutes=30&temperatureC=2");
        var kw = forecast.GetProperty("reductionKw").GetProperty("mean").GetDouble();
        Assert.InRange(kw, 10, 100);
        Assert.Matches($@"Can be shed from \d\d:00 {kw:0} kW", (await client.Loaded("/?minutes=30&temperature=2")).Text);

        var home = server.Store.Models.All(IdentificationMethod.Auto).Values
            .First(one => one.Model.Status == HomeStatus.Identified).Model;
        var page = await client.Loaded($"/home?id={home.Home}");
        Assert.Contains("Detected runs", page.Html);
        Assert.Contains($"Address relay-{home.Home}", page.Text);
    }

    [Theory]
    [InlineData("<script>")]
    [InlineData("a/../b?c#d &")]
    public async Task Home_OfAnyName_IsReachedByItsLink(string id)
    {
        await using var server = await TestServer.Start(prepare: store => store.Homes.Ensure([id]));
        using var client = await ConsoleClient.SignIn(server);
        var page = await client.Loaded($"/home?id={HomeLink().Match((await client.Loaded("/homes")).Html).Groups[1].Value}");
        Assert.Contains($"Home {id} Not fitted yet", page.Text);
        Assert.Equal(404, (await client.Get("/home?id=other")).Status);
    }

    private static string Id(int number) => $"h{number:D2}";

    /// <summary>The first forty have models, each larger than the last. Two have readings, three days apart.</summary>
    private static void Sixty(Store store)
    {
        store.Homes.Save(Enumerable.Range(0, 60).Select(i => new Home(Id(i)) { Groups = i % 20 == 0 ? ["north"] : [] }));
        store.Readings.Save(Id(0), [new Reading(4 * 86_400, 1, 3600)]);
        store.Readings.Save(Id(1), [new Reading(86_400, 1, 3600)]);
        store.Models.Save(Enumerable.Range(0, 40).Select(i => (
            new HomeModel(Id(i), IdentificationMethod.Auto, HomeStatus.Identified, "", "UTC") { RunningKw = new Estimate(i, i, i) },
            (Instant?)null)));
    }

    [GeneratedRegex("href=\"/home\\?id=([^\"]*)\"")]
    private static partial Regex HomeLink();
}
