using System.Collections.Concurrent;
using Hearthflex.Homes;
using Hearthflex.Server.Background;
using Hearthflex.Server.Hosting;
using Hearthflex.Tests.Server.Api;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Hosting;
using Microsoft.AspNetCore.Http;
using Microsoft.Extensions.DependencyInjection;

namespace Hearthflex.Tests.Server.Background;

public sealed class FeedTests
{
    private static readonly Instant Start = Instant.FromUtc(2025, 1, 6, 12, 0);

    [Fact]
    public async Task WatchedFolder_SortsFilesIntoDoneAndFailed()
    {
        using var inbox = new Scratch();
        inbox.Write("nonsense", "bad.csv");
        inbox.Write(ApiTests.Meter, "good.csv");
        inbox.Write(ApiTests.Meter.Replace("\na,", "\nb,"), "coming.csv.part");
        await using var server = await TestServer.Start(new ServerOptions { WatchedFolder = inbox.PathOf("") });
        await Soon.Until(() => server.Store.Audit.After(0, 9).Count == 2);
        Assert.All(
            ["done/good.csv", "failed/bad.csv", "coming.csv.part"], name => Assert.True(File.Exists(inbox.PathOf(name)), name));
        Assert.Contains("bad.csv", File.ReadAllText(inbox.PathOf("failed/bad.csv.txt")));
        Assert.Equal(("a", 3), (Assert.Single(server.Store.Homes.All()).Id, server.Store.Readings.Recorded("a").Length));
    }

    [Fact]
    public async Task WeatherFeed_StoresThePastAsObservedAndTheRestAsForecast()
    {
        var queries = new ConcurrentQueue<string>();
        await using var service = await OpenMeteo(queries, isUp: true);
        await using var server = await Serve(service, fetchedHoursAgo: 7);
        await Soon.Until(async () => (await server.Json("GET /healthz")).GetProperty("status").GetString() == "ok");
        Assert.Contains("latitude=47.50&longitude=8.25", Assert.Single(queries));
        Assert.Equal(
            [(-1, 1.5f, false), (0, 2.5f, true), (1, -3f, true)],
            server.Store.Weather.Read("town").Samples.Select(
                sample => ((int)(sample.Time - Start).TotalHours, sample.TemperatureC, sample.Issued is not null)));
    }

    [Theory]
    [InlineData(5, false)]
    [InlineData(7, true)]
    public async Task WeatherFeed_ThatFails_IsFlaggedAfterSixHours(int hours, bool isStale)
    {
        var queries = new ConcurrentQueue<string>();
        await using var service = await OpenMeteo(queries, isUp: false);
        await using var server = await Serve(service, hours);
        await Soon.Until(() => !queries.IsEmpty);
        var health = await server.Json("GET /healthz");
        Assert.Equal(isStale ? """["stale-weather-forecast"]""" : "[]", health.GetProperty("problems").GetRawText());
        var feed = server.App.Services.GetRequiredService<WeatherFeed>();
        Assert.Equal((isStale, false), (feed.Warnings(null).Any(), feed.Warnings(temperatureC: 3).Any()));
    }

    private static Task<TestServer> Serve(WebApplication service, int fetchedHoursAgo) => TestServer.Start(
        new ServerOptions { Clock = new ServerClock(Start), WeatherUrl = new Uri($"{service.Urls.Single()}/v1/forecast") },
        store =>
        {
            store.Homes.Save(
                [new Home("a") { Station = "town", Latitude = 47, Longitude = 8 },
                    new Home("b") { Station = "town", Latitude = 48, Longitude = 8.5 }]);
            store.Settings.Set("weather-fetched-at", $"{(Start - Duration.FromHours(fetchedHoursAgo)).ToUnixTimeSeconds()}");
        });

    /// <summary>
    /// A stand-in for Open-Meteo's forecast API, with the answer and the error that its documentation describes.
    /// </summary>
    private static async Task<WebApplication> OpenMeteo(ConcurrentQueue<string> queries, bool isUp)
    {
        var builder = WebApplication.CreateEmptyBuilder(new WebApplicationOptions());
        builder.WebHost.UseKestrel().UseUrls("http://127.0.0.1:0");
        var service = builder.Build();
        service.Run(context =>
        {
            var (query, noon) = (context.Request.Query, Start.ToUnixTimeSeconds());
            queries.Enqueue($"{context.Request.QueryString}");
            var answers = isUp && context.Request.Path == "/v1/forecast" && query["timeformat"] == "unixtime"
                && query["hourly"] == "temperature_2m,shortwave_radiation";
            (context.Response.StatusCode, context.Response.ContentType) = (answers ? 200 : 400, "application/json");
            return context.Response.WriteAsync(
                answers
                    ? $$"""
                      { "latitude": {{query["latitude"]}}, "longitude": {{query["longitude"]}}, "utc_offset_seconds": 0,
                        "timezone": "GMT",
                        "hourly_units": { "time": "unixtime", "temperature_2m": "°C", "shortwave_radiation": "W/m²" },
                        "hourly": { "time": [{{noon - 3600}}, {{noon}}, {{noon + 3600}}],
                          "temperature_2m": [1.5, 2.5, -3], "shortwave_radiation": [90, 120, 80] } }
                      """
                    : """{ "error": true, "reason": "The request is not valid." }""",
                context.RequestAborted);
        });
        await service.StartAsync(TestContext.Current.CancellationToken);
        return service;
    }
}
