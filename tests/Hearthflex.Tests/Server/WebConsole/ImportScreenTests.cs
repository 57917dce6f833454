using System.Text;
using Hearthflex.Identification;
using Hearthflex.Server.Hosting;
using Hearthflex.Server.WebConsole.Importing;
using Hearthflex.Storage;
using Hearthflex.Workflows.Importing;
using Hearthflex.Workflows.Simulating;
using Microsoft.Extensions.DependencyInjection;

namespace Hearthflex.Tests.Server.WebConsole;

public sealed class ImportScreenTests
{
    private const string Local = "time,kwh\n2025-01-06 00:00,2\n2025-01-06 01:00,1\n2025-01-06 02:00,3\n";

    [Fact]
    public async Task Import_IsRefusedThenCorrectedThenStored()
    {
        await using var server = await TestServer.Start();
        using var client = await ConsoleClient.SignIn(server);
        var path = await Send(client, "villa.csv", Local);
        var file = OnlyUpload(server).Path;

        var refused = await client.Loaded(path);
        Assert.Contains("villa.csv, line 2", refused.Text);
        Assert.Contains("Give “Time zone”", refused.Text);
        Assert.DoesNotContain(Path.GetDirectoryName(file)!, refused.Text);

        var preview = await client.Loaded($"{path}?zone=Europe/Zurich&stamp=end");
        Assert.Contains("3 readings of 1 home, 6.0 kWh in all", preview.Text);
        Assert.Contains("5 Jan 2025 23:00 to 6 Jan 2025 02:00 (Europe/Zurich)", preview.Text);
        Assert.Equal((0, null), (server.Store.Homes.Count(), server.Store.Settings.Zone));

        var done =
            await client.Finished((await client.Post($"{path}/confirm", ("zone", "Europe/Zurich"), ("stamp", "end"))).Path);
        Assert.Contains("Next: import weather", done.Text);
        Assert.Equal(Instant.FromUtc(2025, 1, 5, 22, 0), server.Store.Readings.Span("villa")!.Value.Start);
        Assert.Equal("Europe/Zurich", server.Store.Settings.Zone!.Id);
        Assert.False(Directory.Exists(Path.GetDirectoryName(file)));
    }

    [Fact]
    public async Task Import_OfReadingsAndWeatherLeadsToIdentification()
    {
        using var scratch = new Scratch();
        var files = SimulatePortfolio.Run(
            new Scenario { Homes = 4, Seed = 1 }, scratch.PathOf("made"), cancellation: TestContext.Current.CancellationToken).Files;
        await using var server = await TestServer.Start();
        using var client = await ConsoleClient.SignIn(server);
        Shown? done = null;
        foreach (var file in (string[])[files.Meter, files.Weather])
        {
            var sent = await client.Upload(
                "/import", "file", Path.GetFileName(file), await File.ReadAllBytesAsync(
                    file, TestContext.Current.CancellationToken));
            done = await client.Finished((await client.Post($"{sent.Path}/confirm")).Path);
        }

        var models = server.Store.Models.All(default).Values;
        Assert.Equal(4, models.Count);
        Assert.Contains(
            $"Identified {models.Count(stored => stored.Model.Status == HomeStatus.Identified)} home", done!.Text);
    }

    [Fact]
    public async Task Import_OfAThermostatLogLeadsToItsFit()
    {
        await using var server = await TestServer.Start();
        using var client = await ConsoleClient.SignIn(server);
        var path = await Send(client, "log.csv",
            "home,time,indoor_c,mode,hvac_kw\na,2025-01-06T00:00Z,20,heat,1\na,2025-01-06T00:05Z,20.1,heat,2\n");
        var done = await client.Finished((await client.Post($"{path}/confirm")).Path);
        Assert.Contains("Thermal models Fitted 0 homes", done.Text);
        Assert.Contains("Too little data 1 home", done.Text);
    }

    [Fact]
    public async Task Import_ThatFailsKeepsTheFileWaiting()
    {
        await using var server = await TestServer.Start();
        using var client = await ConsoleClient.SignIn(server);
        var path = await Send(client, "villa.csv", Local);
        Assert.Contains(
            "Nothing was stored. villa.csv", (await client.Finished((await client.Post($"{path}/confirm")).Path)).Text);
        Assert.Contains("Imported 3 readings",
            (await client.Finished((await client.Post($"{path}/confirm", ("zone", "UTC"))).Path)).Text);
    }

    [Fact]
    public async Task Upload_IsKnownOnlyToItsKey()
    {
        await using var server = await TestServer.Start();
        using var owner = await ConsoleClient.SignIn(server);
        using var other = await ConsoleClient.SignIn(server, server.Key(Role.Operator));
        using var viewer = await ConsoleClient.SignIn(server, server.Key(Role.Viewer));
        var path = await Send(owner, "villa.csv", Local);
        Assert.Equal(404, (await other.Get(path)).Status);
        Assert.Equal(404, (await other.Post($"{path}/confirm")).Status);
        Assert.Equal(404, (await other.Post($"{path}/discard")).Status);
        Assert.DoesNotContain("villa.csv", (await other.Get("/import")).Text);
        Assert.Contains("villa.csv", (await owner.Get("/import")).Text);
        Assert.DoesNotContain("type=\"file\"", (await viewer.Get("/import")).Html);
        Assert.Equal(403, (await viewer.Upload("/import", "file", "a.csv", [65])).Status);
    }

    [Theory]
    [InlineData("discard")]
    [InlineData("expiry")]
    [InlineData("shutdown")]
    public async Task Upload_IsRemoved(string cause)
    {
        await using var server = await TestServer.Start();
        using var client = await ConsoleClient.SignIn(server);
        var path = await Send(client, "folder/villa.csv", Local);
        var (uploads, file) = (server.App.Services.GetRequiredService<Uploads>(), OnlyUpload(server).Path);
        uploads.RemoveOlderThan(Uploads.Life);
        Assert.True(File.Exists(file));
        switch (cause)
        {
            case "discard":
                await client.Post($"{path}/discard");
                break;
            case "expiry":
                uploads.RemoveOlderThan(Duration.Zero);
                break;
            default:
                uploads.Dispose();
                break;
        }

        Assert.False(Directory.Exists(Path.GetDirectoryName(file)));
    }

    [Fact]
    public async Task Upload_HasTheApisSizeLimitAndMayNotBeEmpty()
    {
        await using var server = await TestServer.Start(new ServerOptions { MostUploadBytes = 2000 });
        using var client = await ConsoleClient.SignIn(server);
        Assert.Equal(400, (await client.Upload("/import", "file", "a.csv", [])).Status);
        Assert.Equal(413, (await client.Upload("/import", "file", "a.csv", new byte[3000])).Status);
    }

    [Theory]
    [InlineData("a.csv", "home,time,kwh,temperature", "Meter")]
    [InlineData("a.csv", "time,temperature_c", "Weather")]
    [InlineData("a.csv", "home,time,indoor_c,hvac_kw", "Thermostat")]
    [InlineData("a.csv", "home,groups", "Homes")]
    [InlineData("a.csv", "event,home,start,end", "Events")]
    [InlineData("a.csv", "time,day_ahead_eur_mwh", "Prices")]
    [InlineData("zurich.epw", "LOCATION,Zurich", "Weather")]
    public void KindGuess_ReadsTheHeaderThenTheName(string name, string header, string kind)
    {
        using var scratch = new Scratch();
        File.WriteAllText(scratch.PathOf(name), header + "\n");
        Assert.Equal(kind, $"{KindGuess.Of(scratch.PathOf(name))}");
    }

    private static Upload OnlyUpload(TestServer server) =>
        server.App.Services.GetRequiredService<Uploads>().Copy(Assert.Single(server.Store.Uploads.All()));

    private static async Task<string> Send(ConsoleClient client, string name, string text) =>
        (await client.Upload("/import", "file", name, Encoding.UTF8.GetBytes(text))).Path;
}
