using System.Text.Json.Nodes;
using Hearthflex.Planning;
using Hearthflex.Server.OpenAdr;
using Hearthflex.Workflows.Events;
using static Hearthflex.Tests.Server.OpenAdr.VenScene;

namespace Hearthflex.Tests.Server.OpenAdr;

public sealed class VenTests : IDisposable
{
    private const string Relative = "DISPATCH_SETPOINT_RELATIVE";

    private readonly VenScene _scene = new();

    private EventDetails Only =>
        _scene.Plans is [var plan] ? plan : throw new InvalidOperationException($"Not one plan: {_scene.Audit}");

    public void Dispose() => _scene.Dispose();

    [Theory]
    [InlineData(true, 3)]
    [InlineData(false, -3)]
    public async Task RelativeSetpoint_OnTheSecondPage_IsPlannedOnceAsTheProgramSays(bool approves, double value)
    {
        _scene.Program = new("p") { AutoApprove = approves, PositiveMeans = value > 0 ? Direction.Decrease : Direction.Increase };
        Enumerable.Range(0, 55).ToList().ForEach(i => _scene.Add($"price-{i}", "PRICE", [0.2]));
        _scene.Add("e", Relative, [value, value], minutes: 15);
        await _scene.Poll();
        _scene.Restart();
        await _scene.Poll();

        Assert.Equal(
            (Minutes(0, 30), 3.0, approves), (Only.Event.Window, Only.Plan!.Request.TargetKw, _scene.Store.Orders.Has(Only.Event.Id)));
        Assert.Single(_scene.Store.Events.All());
    }

    [Theory]
    [InlineData(0)]
    [InlineData(1)]
    [InlineData(3)]
    public async Task Simple_AsksForItsShareOfTheMost(int level)
    {
        var mostKw =
            new SignalPlanner(_scene.Store, "e").MostKw(_scene.Program, Minutes(0, 30), TestContext.Current.CancellationToken);
        _scene.Add("e", "SIMPLE", [level]);
        await _scene.Poll();

        Assert.True(mostKw > 3);
        Assert.Equal(mostKw * level / 3, _scene.Plans.Sum(plan => plan.Plan!.Request.TargetKw!.Value), 0.11);
    }

    [Theory]
    [InlineData("DISPATCH_SETPOINT", 2)]
    [InlineData("IMPORT_CAPACITY_LIMIT", 2)]
    [InlineData("IMPORT_CAPACITY_LIMIT", -2)]
    public async Task AbsoluteValue_ShedsWhatTheUsualLoadExceedsItBy(string type, double excessKw)
    {
        bool IsWeekend(int back) =>
            Minutes(-1440 * back, 15).Start.InZone(_scene.Store.Settings.ZoneOrUtc).DayOfWeek >= IsoDayOfWeek.Saturday;
        var usualKw = _scene.Store.Homes.All().Sum(home => Enumerable.Range(1, 56)
            .Where(back => IsWeekend(back) == IsWeekend(0))
            .Select(back => _scene.Store.Readings.Read(home.Id)!.Kw.Mean(Minutes(-1440 * back, 15 - 1440 * back)))
            .Where(double.IsFinite).Take(10).Average());
        _scene.Add("e", type, [usualKw - excessKw], minutes: 15);
        await _scene.Poll();

        Assert.Equal(Math.Max(0, excessKw), _scene.Plans.Sum(plan => plan.Plan!.Request.TargetKw!.Value), 0.01);
    }

    [Fact]
    public async Task TooLargeARequest_GetsTheMostAndSaysSo()
    {
        _scene.Add("e", Relative, [5000]);
        await _scene.Poll();

        Assert.InRange(Only.Plan!.PromisedKw, 3, 200);
        Assert.Contains("short of the request", _scene.Audit, StringComparison.Ordinal);
    }

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public async Task Event_IsFollowedThroughChangeAndCancellation(bool deletes)
    {
        var vtnEvent = _scene.Add("e", Relative, [3]);
        await _scene.Poll();
        vtnEvent["intervals"]![0]!["payloads"]![0]!["values"]![0] = 2;
        await _scene.Poll();
        Assert.Equal(2, Only.Plan!.Request.TargetKw);

        vtnEvent["intervalPeriod"] = JsonNode.Parse("""{"start":"0001-01-01","duration":"PT0S"}""");
        _scene.Vtn.Events.RemoveAll(_ => deletes);
        await _scene.Poll();
        Assert.Equal([EventStatus.Cancelled, EventStatus.Cancelled], _scene.Store.Events.All().Select(each => each.Status));
    }

    [Fact]
    public async Task Plan_OutlivesAnOutageANewTokenAMissedPageAndDeletionAfterItsEnd()
    {
        _scene.Add("e", Relative, [3]);
        await _scene.Poll();
        _scene.Vtn.IsDown = true;
        await Assert.ThrowsAsync<HttpRequestException>(_scene.Poll);
        (_scene.Vtn.IsDown, _scene.Vtn.Token) = (false, "second");
        _scene.Vtn.Unlisted.Add("e");
        await _scene.Poll();
        Assert.Equal(2, _scene.Vtn.Seen.Count(request => request.Path == "/auth/token"));

        _scene.Now = Minutes(0, 30).End;
        _scene.Vtn.Events.Clear();
        await _scene.Poll();
        Assert.Equal(EventStatus.Planned, Assert.Single(_scene.Store.Events.All()).Status);
    }

    [Fact]
    public async Task PlanThatTheOperatorCancelled_StaysCancelled()
    {
        _scene.Add("e", Relative, [3]);
        await _scene.Poll();
        StoredEvents.Cancel(_scene.Store, Only.Event.Id);
        _scene.Restart();
        await _scene.Poll();

        Assert.Empty(_scene.Plans);
    }

    [Fact]
    public async Task LowerPriorityNumber_TakesTheTimeThatItClaims()
    {
        _scene.Add("low", Relative, [2], minutes: 60)["priority"] = 5;
        await _scene.Poll();
        _scene.Add("high", "SIMPLE", [0])["priority"] = 1;
        await _scene.Poll();
        var id = Only.Event.Id;
        Assert.Equal(Minutes(30, 60), Only.Event.Window);

        _scene.Now = Minutes(0, 35).End;
        await _scene.Poll();
        Assert.Equal(id, Only.Event.Id);
    }

    [Fact]
    public async Task EventThatStartsNow_KeepsItsEndWhenEdited()
    {
        _scene.Now = Start;
        var vtnEvent = _scene.Add("e", Relative, [2], minutes: 45);
        vtnEvent["intervalPeriod"]!["start"] = "0001-01-01T00:00:00";
        await _scene.Poll();
        vtnEvent["modificationDateTime"] = $"{_scene.Now += Duration.FromMinutes(10)}";
        _scene.Restart();
        await _scene.Poll();

        var plan = Assert.Single(_scene.Store.Events.All());
        Assert.Equal(Minutes(0, 45).End, plan.Window.End);
        Assert.All(plan.Commands, command => Assert.True(command.From >= Start));
    }

    [Theory]
    [InlineData("PT10M", 0, 10)]
    [InlineData("-PT10M", -10, 0)]
    public void RandomizeStart_SpreadsClientsOverItsRange(string range, int earliest, int latest)
    {
        var vtnEvent = new VtnEvent("e", "p", default, default, IntervalPeriod: new($"{Start}", "PT30M", range));
        List<Interval> Windows() =>
            [.. Enumerable.Range(0, 100).Select(i => Timetable.Of(vtnEvent, $"ven-{i}", () => default)[0].Window)];

        Assert.Equal(Windows(), Windows());
        Assert.True(Windows().Distinct().Count() >= 9);
        Assert.All(Windows(), window => Assert.InRange((window.Start - Start).TotalMinutes, earliest, latest));
        Assert.All(Windows(), window => Assert.Equal(30, window.Duration.TotalMinutes));
    }

    [Theory]
    [InlineData("payloadDescriptors", """[{"payloadType":"DISPATCH_SETPOINT_RELATIVE","units":"PERCENT"}]""", "only KW")]
    [InlineData("intervalPeriod", """{"start":"soon","duration":"PT1H"}""", "not a time")]
    [InlineData("intervals", """[{"id":0,"payloads":[{"type":"SIMPLE","values":[7]}]}]""", "no level 7")]
    [InlineData("intervals", """[{"id":0,"payloads":[{"type":"DISPATCH_SETPOINT_RELATIVE","values":[-1]}]}]""", "an increase")]
    [InlineData("intervals", "[null]", "holds a null")]
    [InlineData("intervals", "7", "Ignored")]
    [InlineData("duration", "\"P1D\"", "repeats")]
    public async Task UnusableEvent_IsExplainedAndSpoilsNoOther(string key, string json, string reason)
    {
        _scene.Program = _scene.Program with { Targets = ["us"] };
        _scene.Add("bad", Relative, [2], from: 600)[key] = JsonNode.Parse(json);
        _scene.Add("theirs", Relative, [2], from: 300)["targets"] = new JsonArray("them");
        _scene.Add("good", Relative, [2])["targets"] = new JsonArray("us");
        await _scene.Poll();

        Assert.Contains(reason, _scene.Audit, StringComparison.Ordinal);
        Assert.Equal(Minutes(0, 30), Only.Event.Window);
    }
}
