using Hearthflex.Homes;
using Hearthflex.Server.Dispatch;
using Hearthflex.Server.Hosting;
using Hearthflex.Storage;
using Hearthflex.Tests.Server.Dispatch;
using Hearthflex.Tests.Server.WebConsole;
using Microsoft.Extensions.DependencyInjection;

namespace Hearthflex.Tests.Server.Api;

public sealed class SharedDeviceTests
{
    private static readonly Home Villa = new("villa") { DeviceProtocol = "shelly", DeviceAddress = "one" };

    [Theory]
    [InlineData("Shelly", "one", "'villa'")]
    [InlineData("knx", "two", "'knx' is not known")]
    [InlineData("tasmota", "#", "'#' cannot be used")]
    public async Task BadDevice_IsRefusedByEnrolmentFileAndConsole(string protocol, string address, string words)
    {
        await using var server = await TestServer.Start(
            prepare: store => store.Homes.Save([Villa]),
            more: services => services.AddSingleton<IDevices>(all => new Relays(all.GetRequiredService<ServerClock>().Uptime)));
        var file = $"home,device_protocol,device_address\nflat,{protocol},{address}\n";
        var link = $$"""{"deviceProtocol": "{{protocol}}", "deviceAddress": "{{address}}"}""";
        foreach (var answer in new[] { await server.Send("POST homes/flat/enrolment", link), await server.Send("POST homes", file) })
        {
            Assert.Equal(400, answer.Status);
            Assert.Contains(words, answer.Json.GetProperty("detail").GetString());
        }

        using var client = await ConsoleClient.SignIn(server);
        var upload = await client.Upload("/import", "file", "homes.csv", System.Text.Encoding.UTF8.GetBytes(file));
        Assert.Contains(words, (await client.Loaded(upload.Path)).Text);
        Assert.Equal("villa", Assert.Single(server.Store.Homes.All()).Id);
    }

    [Fact]
    public async Task StoredDuplicate_IsShownToStaffByName_AndMayOptOut()
    {
        await using var server =
            await TestServer.Start(
                prepare: store => store.Homes.Save([Villa, Villa with { Id = "flat", Timer = TimerProof.Failed }]));
        var (staffs, owns) = (await server.Json("GET homes/flat"), await server.Json("POST homes/flat/opt-out"));
        var households = await server.Json("GET homes/flat", key: server.Key(Role.Household, "flat"));
        Assert.Contains("also that of 'villa'", staffs.GetProperty("deviceProblem").GetString());
        Assert.Contains("also that of another home", households.GetProperty("deviceProblem").GetString());
        Assert.Equal(("failed", true), (owns.GetProperty("timer").GetString(), owns.GetProperty("optedOut").GetBoolean()));

        using var client = await ConsoleClient.SignIn(server);
        var page = (await client.Loaded("/home?id=flat")).Text;
        Assert.Contains("also that of 'villa'", page);
        Assert.Contains("Timer Failed", page);
    }
}
