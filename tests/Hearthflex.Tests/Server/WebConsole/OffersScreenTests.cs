using System.Globalization;
using System.Text;
using Hearthflex.Buildings;
using Hearthflex.Formats;
using Hearthflex.Server.Hosting;
using Hearthflex.Storage;

namespace Hearthflex.Tests.Server.WebConsole;

public sealed class OffersScreenTests
{
    [Fact]
    public async Task Offers_AreForTomorrowInThePortfoliosZone()
    {
        await using var server = await TestServer.Start(
            new ServerOptions { Clock = new ServerClock(Instant.FromUtc(2025, 1, 15, 23, 30)) },
            store => store.Settings.KeepFirstZone(DateTimeZoneProviders.Tzdb["Europe/Zurich"]));
        using var client = await ConsoleClient.SignIn(server);
        using var viewer = await ConsoleClient.SignIn(server, server.Key(Role.Viewer));
        Assert.Contains("value=\"2025-01-17\"", (await client.Get("/offers")).Html);
        Assert.DoesNotContain("Find offers", (await viewer.Get("/offers")).Text);
    }

    [Fact]
    public async Task Offer_BecomesTheSameEvent_ByConsoleAndApi()
    {
        await using var server = await TestServer.Start();
        using var client = await ConsoleClient.SignIn(server);
        var json = BuildingsFile.Write([BuildingStock.Make(1, 0)]);
        var page = await client.Upload(
            "/offers", "buildings", "b.json", Encoding.UTF8.GetBytes(json), ("date", "2100-01-15"), ("temperature", "0"),
            ("activate", "yes"), ("at", "17:00"), ("direction", "increase"));
        Assert.Contains("Event 21000115-1700-offer", page.Text);
        var first = await server.Json("POST events/21000115-1700-offer/cancel");

        var buildings = System.Text.Json.JsonElement.Parse(json).GetProperty("buildings");
        var second = await server.Json("POST events/from-offer", $$"""
            {"offers": {"date": "2100-01-15", "temperatureC": 0, "buildings": {{buildings}} },
             "start": "2100-01-15T17:00:00Z", "direction": "increase"}
            """);
        Assert.Equal("offer", second.GetProperty("origin").GetString());
        Assert.True(second.GetProperty("promisedKw").GetDouble() > 0);
        Assert.Equal(first.GetProperty("promisedKw").GetDouble(), second.GetProperty("promisedKw").GetDouble());
        Assert.True(
            (await server.Json($"POST events/{second.GetProperty("event")}/approve")).GetProperty("approved").GetBoolean());
    }

    [Fact]
    public async Task SetpointChange_BecomesAnEvent_ByConsoleAndApi()
    {
        await using var server = await TestServer.Start();
        using var cli = new Cli.CommandRunner { Store = server.StorePath };
        cli.Text("simulate portfolio --homes 3 --shares thermostat=1 --days 14 --zone UTC --out @sim --import");
        cli.Text("identify");
        cli.Text("thermal fit");
        using var client = await ConsoleClient.SignIn(server);
        var page = await client.Post("/setpoint-event", ("from", "2025-01-20T17:00"), ("minutes", "60"), ("change", "1"));
        Assert.Contains("Event 20250120-1700-setpoint", page.Text);

        const string Body = """{"start": "2025-01-20T17:00:00Z", "durationMinutes": 60, "changeK": 1}""";
        Assert.Contains("another event", (await server.Send("POST events/from-setpoint", Body)).Text);
        var next = await server.Json("POST events/from-setpoint", Body.Replace("-20T", "-21T"));
        Assert.Equal("setpoint", next.GetProperty("origin").GetString());

        cli.Text("simulate event 20250120-1700-setpoint --import");
        await server.Json("POST events/20250120-1700-setpoint/verify");
        await client.Post("/accuracy/backtest");
        Assert.Single((await server.Job("POST backtest")).GetProperty("result").GetProperty("events").EnumerateArray());
        Assert.Contains("Over 1 event, each forecast from earlier data", (await client.Loaded("/accuracy")).Text);
    }

    [Fact]
    public async Task Offers_FromAFileAreTheApisJobAndItsCsv()
    {
        await using var server = await TestServer.Start();
        using var client = await ConsoleClient.SignIn(server);
        var file = Encoding.UTF8.GetBytes(BuildingsFile.Write([BuildingStock.Make(1, 0)]));
        await client.Upload(
            "/offers", "buildings", "b.json", file, ("date", "2025-01-15"), ("temperature", "0"), ("payback", "45"));
        Assert.Contains("1 building from a file. Modulation 15 min, delay 0 min, payback 45 min",
            (await client.Finished("/offers")).Text);

        var id = (await server.Json("GET jobs"))[0].GetProperty("id");
        var result = (await server.Json($"GET jobs/{id}")).GetProperty("result");
        var rows = (await client.Get($"/offers/{id}.csv")).Html.TrimEnd().Split('\n')[1..];
        Assert.Equal(3, result.GetProperty("request").GetProperty("payback").GetInt32());
        Assert.Equal(96, rows.Length);
        Assert.Equal(
            result.GetProperty("periods").EnumerateArray()
                .Select(period => Math.Round(period.GetProperty("decreaseKw").GetDouble(), 4)),
            rows.Select(row => double.Parse(row.Split(',')[3], CultureInfo.InvariantCulture)));
    }

    [Fact]
    public async Task Offers_ThatCannotBeFoundSayWhy()
    {
        await using var server = await TestServer.Start();
        using var client = await ConsoleClient.SignIn(server);
        var odd = await client.Post("/offers", ("date", "2025-01-15"), ("modulation", "20"));
        Assert.Equal(400, odd.Status);
        Assert.Contains("Modulation is not whole quarter-hours", odd.Text);
        Assert.Contains("value=\"20\"", odd.Html);
        Assert.Contains(
            " b.json, line 1", (await client.Upload("/offers", "buildings", "b.json", [65], ("date", "2025-01-15"))).Text);
        await client.Post("/offers", ("date", "2025-01-15"), ("source", "examples"));
        Assert.Contains(
            "There is no weather. Import some with a weather file under Import, or give a steady temperature.",
            (await client.Finished("/offers")).Text);
    }
}
