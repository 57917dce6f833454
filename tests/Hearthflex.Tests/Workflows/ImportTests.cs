using Hearthflex.Homes;
using Hearthflex.Planning;
using Hearthflex.Workflows.Importing;

namespace Hearthflex.Tests.Workflows;

public class ImportTests
{
    [Fact]
    public void Weather_KeepsForecastsBesideObservations()
    {
        using var weather = new ImportFixture(DataKind.Weather);
        weather.Add("time,temperature_c,solar_w_m2,issued/@06:00Z,1.5,100,/@06:00Z,3,,@00:00Z");
        weather.Add("time,temperature_f/@06:00Z,41");
        Assert.Equal(
            ["default,2025-01-06T06:00:00Z,3,,2025-01-06T00:00:00Z", "default,2025-01-06T06:00:00Z,5,100,", ""],
            weather.Exported().Split('\n')[1..]);
        Assert.Contains("°F", weather.Refusal("time,temperature_c/@06:00Z,68"));
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void Weather_FollowsTheRepeatedHour(bool newestFirst)
    {
        using var weather = new ImportFixture(DataKind.Weather);
        string[] clock = ["01:30", "02:00", "02:30", "02:00", "02:30", "03:00"];
        var rows = clock.Select((time, i) => $"/2024-10-27 {time},{i}");
        weather.Add(
            "time,temperature_c" + string.Concat(newestFirst ? rows.Reverse() : rows),
                new() { Zone = ImportFixture.Zurich, Home = "a" });
        Assert.Equal([0, 1, 2, 3, 4, 5], weather.Store.Weather.Read("a").Observed()!.TemperatureC.Values.ToArray());
    }

    [Fact]
    public void Homes_RoundTripAndChangeOnlyTheColumnsGiven()
    {
        const string Header =
            "home,groups,station,latitude,longitude,appliance,rated_kw,flexibility,max_drop_k,max_block_minutes,"
            + "quiet_hours,opted_out,enrolled_from,enrolled_until,device_protocol,device_address,accepts_no_timer,"
            + "meter_covers,lock_hours\n";
        const string Row =
            "a,f1;north,s,47.4,8.5,heat-pump,2.5,6,1.5,90,22:00-06:00;12:00-13:00,true,2025-01-01T00:00:00Z,,shelly,relay,true,"
            + "appliance,08:00-10:00;Mon-Fri 19:00-21:00\n";
        using var homes = new ImportFixture(DataKind.Homes);
        homes.Add(Header + Row);
        var result = homes.Add("home,rated_kw,max_blok/a,3.5,1");
        Assert.Equal(Header + Row.Replace("2.5", "3.5"), homes.Exported());
        Assert.Contains("max_blok", Assert.Single(result.Warnings).OnCommandLine());
        Assert.Equal(Appliance.HeatPump, Assert.Single(homes.Store.Homes.All("north")).Appliance);
        Assert.Contains("line 2", homes.Refusal("home,flexibility/a,some"));
    }

    [Fact]
    public void Events_KeepTheirSetpointMovesThroughAnExport()
    {
        using var events = new ImportFixture(DataKind.Events);
        events.Add("event,home,start,end,setpoint_change_k/e,a,@17:00Z,@18:00Z,-1.5/e,b,@17:00Z,@18:00Z,");
        events.Add(events.Exported());
        Assert.Equal(
            [(CommandAction.Setpoint, -1.5), (CommandAction.Block, (double?)null)],
            events.Store.Events.Find("e")!.Commands.Select(command => (command.Action, command.ChangeK)));
        Assert.Contains("setpoint_change_k", events.Refusal("event,home,start,end,setpoint_change_k/e,a,@17:00Z,@18:00Z,21"));
    }

    [Fact]
    public void Events_WithoutRolesHaveEveryOtherHomeAsControl()
    {
        using var events = new ImportFixture(DataKind.Events);
        events.Store.Homes.Ensure(["a", "b"]);
        events.Add("event,home,start,end/e,a,@17:00Z,@18:00Z");
        var read = events.Store.Events.Find("e")!;
        Assert.Null(read.ControlHomes);
        Assert.Equal(
            new Command("a", CommandAction.Block, ImportFixture.Day + Duration.FromHours(17), read.Window.End),
                Assert.Single(read.Commands));
        events.Add(events.Exported());
        Assert.Equal(["b"], Assert.Single(events.Store.Events.All()).ControlHomes!);
        Assert.Contains("out of order", events.Refusal("event,home,start,end/e,a,@18:00Z,@17:00Z"));
        Assert.Contains(
            "line 3", events.Refusal("event,home,start,end,role/e,a,@17:00Z,@18:00Z,treated/e,a,@17:00Z,@18:00Z,control"));
    }
}
