using System.Text.Json;
using Hearthflex.Comfort;
using Hearthflex.Forecasting;
using Hearthflex.Formats.Tables;
using Hearthflex.Homes;
using Hearthflex.Identification;
using Hearthflex.Planning;
using Hearthflex.Series;
using Hearthflex.Server.WebConsole.Screens;
using Hearthflex.Storage;
using Hearthflex.Tests.Cli;
using Hearthflex.Tests.Identification;
using Hearthflex.Workflows.Events;
using Hearthflex.Workflows.Importing;
using Hearthflex.Workflows.Modelling;
using static Hearthflex.Tests.Forecasting.Portfolios;

namespace Hearthflex.Tests.Comfort;

/// <summary>Pauses start at 17:00 on a Wednesday.</summary>
public sealed class LockContractTests
{
    [Theory]
    [InlineData("14:50-16:50", 0, "Locked")]
    [InlineData("16:30-17:30", 0, "Locked")]
    [InlineData("13:00-15:00", 120, null)]
    [InlineData("18:00-19:00", 30, null)]
    [InlineData("Sat-Sun 16:30-17:30", 120, null)]
    [InlineData("02:00-05:00;08:00-10:00", 60, null)]
    [InlineData("02:00-03:00;06:00-07:00;10:00-11:00", 0, "LocksFillTheDay")]
    public void Locks_CountAsBlocks_InContractForecastAndPlan(string hours, int minutes, string? refusal)
    {
        var home = new Home("h") { LockHours = LockPeriod.Parse(hours) };
        var allowed = new ComfortContract(home, DateTimeZone.Utc).Allow(Block(Lasting(120)), []);
        Assert.Equal((Lasting(minutes).End, refusal), (allowed.Until, allowed.Refusal?.ToString()));

        ModelledHome[] homes = [Paper(home, Steady(10))];
        Assert.Equal(minutes >= 60 ? 1 : 0, Forecaster.Forecast(homes, new(Lasting(60))).Homes.Included);
        Assert.Equal(1, Forecaster.Forecast(homes, new(Lasting(60)) { Flexibility = new(100) }).Homes.Included);
        var plan = new Planner(homes, new(new ForecastRequest(Lasting(60)) { Obedience = new(1, Duration.Zero) }), []).TryPlan();
        Assert.All(plan?.Commands ?? [], command =>
            Assert.Null(new ComfortContract(home, DateTimeZone.Utc).Refusal(command, [])));
        Assert.True(minutes < 60 || plan is not null);
    }

    [Theory]
    [InlineData("14:45-16:45", 0.23, 1, false)]
    [InlineData("14:45-16:45", 0, 1, false)]
    [InlineData("13:00-15:00", 0.23, 4, true)]
    [InlineData("17:15-19:15", 0.23, 1, false)]
    [InlineData("18:00-20:00", 0.23, 2, true)]
    [InlineData("18:00-20:00", 0.23, 3, false)]
    [InlineData("18:00-20:00", 0, 3, false)]
    [InlineData("17:00-19:00", 0.23, 1, false)]
    [InlineData("17:00-19:00", 0, 4, true)]
    public void SetPower_KeepsTheRestsAroundALock(string hours, double kw, int quarters, bool isAllowed)
    {
        var contract = new ComfortContract(new Home("h") { LockHours = LockPeriod.Parse(hours) }, DateTimeZone.Utc);
        Command[] commands = [.. Enumerable.Range(0, quarters).Select(t =>
            new Command("h", CommandAction.Power, Lasting(15 * t).End, Lasting(15 * t + 15).End) { PowerKw = kw, DriftK = 1 })];
        Assert.Equal(isAllowed ? null : OrderReason.Locked, contract.Refusal(commands[^1], commands[..^1]));
    }

    [Theory]
    [InlineData("08:00-10:00;09:00-11:00", true)]
    [InlineData("08:00-10:00;10:00-11:00", true)]
    [InlineData("Sun 23:00-01:00;Mon 00:30-02:00", true)]
    [InlineData("Mon-Fri 08:00-10:00;Sat-Sun 09:00-11:00", false)]
    public void LockHours_ThatOverlap_AreRefused(string hours, bool isRefused)
    {
        using var files = new Scratch();
        var (code, _, error) = CommandRunner.Capture(
            ["import", "homes", files.Write($"home,lock_hours\nh,{hours}\n"), "--store", files.PathOf("store.db")]);
        Assert.Equal((isRefused, isRefused), (code != 0, error.Contains("overlap", StringComparison.Ordinal)));
    }

    [Theory]
    [InlineData("13:00-15:00", "Yes")]
    [InlineData("16:30-17:30", "No, it is locked")]
    [InlineData("02:00-03:00;06:00-07:00;10:00-11:00", "No, its locks fill")]
    public void Console_SaysWhetherLocksLeaveTheHomeAvailable(string hours, string answer) => Assert.StartsWith(
        answer,
        HomeScreen.Availability(new(new Home("h") { LockHours = LockPeriod.Parse(hours) }, DateTimeZone.Utc), Evening),
        StringComparison.Ordinal);

    [Fact]
    public void DaysOffers_HoldNothingNearALock()
    {
        using var files = new Scratch();
        var (store, buildings) = (files.PathOf("store.db"), files.PathOf("houses.json"));
        CommandRunner.Capture(["simulate", "buildings", "--homes", "1", "--out", buildings]);
        var id = JsonElement.Parse(File.ReadAllText(buildings)).GetProperty("buildings")[0].GetProperty("id").GetString();
        CommandRunner.Capture(["import", "homes", files.Write($"home,lock_hours\n{id},15:00-17:00\n"), "--store", store]);

        var (_, output, _) = CommandRunner.Capture(["offers", "--buildings", buildings, "--date", "2025-01-24", "--zone", "UTC",
            "--temperature", "2", "--payback", "3", "--store", store, "--json"]);
        double[] kw = [.. JsonElement.Parse(output).GetProperty("periods").EnumerateArray()
            .Select(period => period.GetProperty("increaseKw").GetDouble() + period.GetProperty("decreaseKw").GetDouble())];

        // An offer of an hour needs an hour's rest before the lock, and the lock two after it: none from 13:15 to 19:00.
        Assert.All(kw[53..76], each => Assert.Equal(0, each));
        Assert.True(kw[52] > 0 && kw[76] > 0);
    }

    [Fact]
    public void Lock_ThatIsAlsoAnEvent_CountsOnce()
    {
        var contract =
            new ComfortContract(new Home("h") { LockHours = LockPeriod.Parse("02:00-03:00;08:00-10:00") }, DateTimeZone.Utc);
        static Command At(int from, int until) =>
            Block(new(Evening + Duration.FromHours(from - 17), Evening + Duration.FromHours(until - 17)));
        Assert.Null(contract.Refusal(At(17, 18), [At(8, 10)]));
        Assert.Equal(OrderReason.NotRested, contract.Refusal(At(17, 18), [At(13, 14)]));
    }

    [Fact]
    public void FoundLocks_ReachTheStoredHome_AndAreExplained()
    {
        using var store = Stored("08:00-10:00");
        Identified(store);
        Assert.Equal("08:00-10:00", LockPeriod.Format(store.Homes.Find("h")!.Locks));

        var start = ToyHome.Start + Duration.FromDays(20) + Duration.FromMinutes(610);
        var request = new ForecastRequest(new(start, start + Duration.FromMinutes(30)));
        var (forecast, warnings) = Forecasts.Run(store, request);
        Assert.Equal(1, forecast.Homes.OverLimit);
        Assert.Contains(warnings, warning => warning.ToString().Contains("08:00-10:00", StringComparison.Ordinal));
        Assert.Equal("locks", Assert.Throws<CannotMeetException>(
            () => new PlanEvent(new(request)).Run(store, TestContext.Current.CancellationToken)).Limit);
        Assert.Equal(OrderReason.Locked.Words(), new Admission(store, false).Refusal([Block(request.Window)]));
    }

    [Fact]
    public void LocksImportedAsEvents_AreStandingLocks()
    {
        const string Hours = "06:15-08:15;16:15-18:15;21:15-23:15";
        using var store = Stored(Hours);
        var span = new Interval(ToyHome.Start, ToyHome.Start + Duration.FromDays(ToyHome.Days));
        foreach (var window in LockPeriod.Parse(Hours)!.SelectMany(period => period.Around(span, DateTimeZone.Utc)))
        {
            store.Events.Save(new FlexEvent($"{window.Start}", window, [Block(window)]));
        }

        var model = Assert.Single(Identified(store));
        Assert.Equal(HomeStatus.Identified, model.Status);
        Assert.Equal(Hours, model.Locks?.Text);

        // Past the last event, nothing else would tell that this pause follows a lock.
        var start = span.End + Duration.FromDays(1) + Duration.FromMinutes(18 * 60 + 25);
        var request = new ForecastRequest(new(start, start + Duration.FromHours(1)));
        Assert.Equal(1, Forecasts.Run(store, request, 4).Forecast.Homes.OverLimit);
        store.Homes.Save([store.Homes.Find("h")! with { LockHours = [] }]);
        Assert.Null(Assert.Single(Identified(store)).Locks?.Text);
        Assert.Equal(1, Forecasts.Run(store, request, 4).Forecast.Homes.Included);
    }

    [Theory]
    [InlineData(610, true)]
    [InlineData(720, false)]
    public void HomeWithoutLocks_IsWarnedOf_WhileOthersRestFromTheirs(int minute, bool warns)
    {
        using var store = Stored("none");
        Identified(store);
        store.Homes.Save([.. "abc".Select(id => new Home($"{id}") { LockHours = LockPeriod.Parse("08:00-10:00") })]);

        var start = ToyHome.Start + Duration.FromDays(20) + Duration.FromMinutes(minute);
        bool Warns() => Forecasts.Run(store, new ForecastRequest(new(start, start + Duration.FromHours(1)))).Warnings
            .Any(warning => warning.ToString().Contains("lock_hours in a homes file: h", StringComparison.Ordinal));
        Assert.Equal(warns, Warns());
        store.Homes.Save([store.Homes.Find("h")! with { LockHours = [] }]);
        Assert.False(Warns());
    }

    [Fact]
    public void LocksThatFillTheDay_AreTheLimit_EvenWhereComfortWouldBindToo()
    {
        using var store = Stored("08:00-10:00");
        Identified(store);
        var hours = LockPeriod.Parse("02:00-03:00;06:00-07:00;08:00-10:00");
        store.Homes.Save([store.Homes.Find("h")! with { LockHours = hours, MaxDropK = 0.1 }]);

        var start = ToyHome.Start + Duration.FromDays(20) + Duration.FromHours(17);
        var request = new ForecastRequest(new(start, start + Duration.FromHours(2)));
        Assert.Equal("locks", Assert.Throws<CannotMeetException>(
            () => new PlanEvent(new(request)).Run(store, TestContext.Current.CancellationToken)).Limit);
    }

    [Theory]
    [InlineData("15:30", 3)]
    [InlineData("14:30", 3)]
    [InlineData("17:15", 3)]
    [InlineData("19:00", 0)]
    [InlineData("09:00", 0)]
    public void Offer_IsNotActivated_InALockOrWithItsPaybackInOne(string time, int exitCode)
    {
        using var files = new Scratch();
        var (store, buildings) = (files.PathOf("store.db"), files.PathOf("houses.json"));
        CommandRunner.Capture(["simulate", "buildings", "--homes", "1", "--out", buildings]);
        var id = JsonElement.Parse(File.ReadAllText(buildings)).GetProperty("buildings")[0].GetProperty("id").GetString();
        CommandRunner.Capture(["import", "homes", files.Write($"home,lock_hours\n{id},15:00-17:00\n"), "--store", store]);

        var (code, _, error) = CommandRunner.Capture(["offers", "--buildings", buildings, "--date", "2025-01-24", "--zone", "UTC",
            "--temperature", "2", "--activate", time, "--direction", "increase", "--store", store]);
        Assert.True(code == exitCode, error);
        Assert.Contains(code == 0 ? "do not allow for" : "A standing lock falls in the offer", error, StringComparison.Ordinal);
    }

    private static Command Block(Interval window) => new("h", CommandAction.Block, window.Start, window.End);

    private static IReadOnlyList<HomeModel> Identified(Store store) =>
        Identify.Run(store, IdentificationMethod.Auto, cancellation: TestContext.Current.CancellationToken);

    private static Store Stored(string hours)
    {
        var store = Store.Temporary();
        var kw = ToyHome.Meter(15, StandingLockTests.Locked(_ => hours));
        store.Readings.Save("h",
            [.. Enumerable.Range(0, kw.Count).Select(i => new Reading(kw.TimeAt(i).ToUnixTimeSeconds(), kw[i], 900))]);
        var file = Path.GetTempFileName();
        File.WriteAllLines(file, Enumerable.Range(0, 24 * ToyHome.Days + 1).Select(hour => FormattableString.Invariant(
            $"{ToyHome.Start + Duration.FromHours(hour)},{ToyHome.TemperatureC(hour, 4):F2}")).Prepend("time,temperature_c"));
        Import.Run(store, DataKind.Weather, [file], new ImportOptions { Zone = DateTimeZone.Utc });
        File.Delete(file);
        return store;
    }
}
