using Hearthflex.Homes;
using Hearthflex.Storage;

namespace Hearthflex.Tests.Server.Api;

public sealed class BodyTests
{
    [Fact]
    public async Task BadBody_IsRefusedByItsField()
    {
        await using var server = await TestServer.Start(prepare: store => store.Homes.Ensure(["a"]));
        const string Enrol = "POST homes/a/enrolment";
        const string Link = "Give an object with deviceProtocol, deviceAddress, any of acceptsNoTimer.";
        (string Request, string? Body, string Detail)[] cases =
        [
            (Enrol, null, $"The body is empty. {Link}"),
            (Enrol, "", $"The body is empty. {Link}"),
            (Enrol, "null", $"The body is empty. {Link}"),
            (Enrol, "[]", $"The body has the wrong kind of value. {Link}"),
            (Enrol, "{}", "The body lacks deviceProtocol and deviceAddress."),
            (Enrol, """{"deviceProtocol": "shelly"}""", "The body lacks deviceAddress."),
            (Enrol, """{"deviceProtocol": "shelly", "deviceAddress": null}""", "deviceAddress has the wrong kind of value. Give text"),
            (Enrol, "{\n\"deviceProtocol\": shelly}", "The body is not valid JSON, on line 2 at deviceProtocol."),
            ("PUT homes/a", """{"ratedKw": "2"}""", "ratedKw has the wrong kind of value. Give a number."),
            ("PUT homes/a", """{"appliance": "oven"}""", "appliance has the wrong kind of value. Give one of "),
            ("PUT homes/a", """{"groups": "north"}""", "groups has the wrong kind of value. Give a list."),
            ("PUT homes/a", """{"rated": 2}""", "The key rated is not known. Give an object with any of groups, station, "),
            ("PUT homes/a/preferences", """{"quietHours": [{"from": "22:00"}]}""", "quietHours[0] lacks until."),
            ("POST events", """{"durationMinutes": 30}""", "The body lacks start."),
        ];
        foreach (var (request, body, detail) in cases)
        {
            var answer = await server.Send(request, body);
            Assert.Equal((body, 400), (body, answer.Status));
            Assert.StartsWith(detail, answer.Json.GetProperty("detail").GetString());
        }
    }

    [Fact]
    public async Task Flexibility_IsAtMostHigh_UnlessTheContractSaysMore()
    {
        await using var server =
            await TestServer.Start(prepare: store => store.Homes.Save([new Home("a") { Flexibility = new Flexibility(10) }]));
        var key = server.Key(Role.Household, "a");
        (string, int, int)[] cases = [("1e9", 400, 10), ("10", 200, 10), ("6.1", 400, 10), ("6", 200, 6), ("10", 400, 6)];
        foreach (var (factor, status, kept) in cases)
        {
            var answer = await server.Send("PUT homes/a/preferences", $$"""{"flexibility": {{factor}}}""", key);
            Assert.Equal((factor, status, kept), (factor, answer.Status, (int)server.Store.Homes.Find("a")!.Flexibility!.Factor));
        }
    }
}
