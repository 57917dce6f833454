using Hearthflex.Forecasting;
using Hearthflex.Homes;
using Hearthflex.Identification;
using Hearthflex.Identification.Locks;
using Hearthflex.Series;
using static Hearthflex.Tests.Identification.ToyHome;

namespace Hearthflex.Tests.Identification;

/// <summary>A thermostat of 3.5 kW that must win back whatever a lock withholds. Its first day is a Monday.</summary>
public sealed class StandingLockTests
{
    [Theory]
    [InlineData("08:00-10:00;19:00-21:00", 15)]
    [InlineData("11:00-12:00;23:00-01:00", 5)]
    [InlineData("Mon-Fri 10:30-12:30", 15)]
    [InlineData("07:00-09:00", 30)]
    public void Locks_AreFound_ToAQuarterHour(string hours, int stepMinutes)
    {
        var (truth, found) = (LockPeriod.Parse(hours)!, Identify(Meter(stepMinutes, Locked(_ => hours))).Locks!.Periods);
        Assert.Equal(
            truth.Select(one => (one.Until, one.First, one.Last)), found.Select(one => (one.Until, one.First, one.Last)));

        // A thermostat that rests just before the lock on most days makes it look longer.
        Assert.All(truth.Zip(found), pair => Assert.InRange(pair.Second.Minutes - pair.First.Minutes, 0, 15));
    }

    [Fact]
    public void Thermostat_HasNone() => Assert.Null(Identify(Meter(15, Thermostat(3, HeatingKw))).Locks);

    [Fact]
    public void NightSetback_IsNoLock() =>
        Assert.Null(Identify(Meter(15, Thermostat(3, hour => hour % 24 is > 22 or < 6 ? 0 : HeatingKw(hour)))).Locks);

    [Fact]
    public void HoursThatMoved_AreTheLatest() =>
        Assert.Equal("08:00-10:00", Identify(Meter(15, Locked(day => day < 27 ? "09:00-11:00" : "08:00-10:00"))).Locks?.Text);

    [Theory]
    [InlineData("none", null)]
    [InlineData("13:00-14:00", "13:00-14:00")]
    public void HomesFile_Overrides(string given, string? expected) => Assert.Equal(
        expected, Identify(Meter(15, Locked(_ => "08:00-10:00")), new Home("h") { LockHours = LockPeriod.Parse(given) })
            .Locks?.Text);

    [Theory]
    [InlineData("none")]
    [InlineData("19:00-21:00")]
    public void LiftedLock_LeavesTheLoadOfAFreeHome(string given)
    {
        var model = Identify(
            Meter(15, Locked(_ => "08:00-10:00;19:00-21:00")), new Home("h") { LockHours = LockPeriod.Parse(given) });
        var needKw = Enumerable.Range(0, Days).Average(day => HeatingKw(24 * day + 8));
        Conditions[] lifted = [.. Enumerable.Range(0, Days).Select(day => Winter.Hours[24 * day + 8])];
        Assert.Equal(needKw, lifted.Average(hour => model.MeteredAt(hour).ExpectedKw), 0.15 * needKw);
        Assert.Equal(needKw, lifted.Average(hour => model.At(hour).ExpectedKw), 0.15 * needKw);
    }

    [Theory]
    [InlineData(28, 1, 0, "17:00-19:00")]
    [InlineData(28, 1, 1, "none")]
    [InlineData(40, 3, 0, "none")]
    [InlineData(9, 1, 0, "none")]
    public void ImportedBlocks_AreLocks_AtTheSameHoursOfMostDays(int days, int apart, int shiftHours, string expected)
    {
        var blocks = Enumerable.Range(0, days).Where(day => day % apart == 0)
            .Select(day => Start + Duration.FromHours(24 * day + 17 - shiftHours * (day % 2 + day % 3 / 2 * 2)))
            .Select(start => new Interval(start, start + Duration.FromHours(2))).ToList();
        var end = Start + Duration.FromDays(days);
        Assert.Equal(expected, LockPeriod.Format(ImportedLocks.Among(blocks, end, DateTimeZone.Utc)));
        Assert.Empty(ImportedLocks.Among(blocks, end + Duration.FromDays(15), DateTimeZone.Utc));
    }

    [Fact]
    public void Lock_MeasuresLoadAndPower_AndLeavesTheModelOfAFreeHome()
    {
        var model = Identify(Meter(15, Locked(_ => "08:00-10:00")));
        var needKw = Enumerable.Range(0, Days).Average(day => HeatingKw(24 * day + 8));
        Conditions[] locked = [.. Enumerable.Range(0, Days).Select(day => Winter.Hours[24 * day + 8])];
        Assert.Equal(needKw, model.Locks!.Response.StepKw, 0.15 * needKw);
        Assert.Equal(3.5, model.Locks.Response.RunningKw, 0.1);
        Assert.Equal(needKw, locked.Average(hour => model.MeteredAt(hour).ExpectedKw), 0.15 * needKw);
        Assert.Equal(0, locked.Average(hour => model.At(hour).ExpectedKw), 0.15);
    }

    [Theory]
    [InlineData(1, 1.0)]
    [InlineData(0.3, 0.3)]
    public void Lock_TeachesTheRebound(double recovered, double expected)
    {
        var model = Identify(Meter(15, Locked(_ => "08:00-10:00", recovered)));
        var start = Start + Duration.FromHours(24 * 20 + 14);
        var forecast = Forecaster.Forecast(
            [new ModelledHome(new Home("h"), model, Winter)],
            new(new(start, start + Duration.FromHours(2))) { Flexibility = new(100), Obedience = new(1, Duration.Zero) });
        Assert.Equal(expected, forecast.ReboundKwh.Mean / (2 * forecast.ReductionKw.Mean), 0.3);
    }

    [Fact]
    public void SharedLocks_AreThoseOfSeveralHomes()
    {
        static IEnumerable<LockPeriod[]> Homes(int count, string hours) => Enumerable.Repeat(LockPeriod.Parse(hours)!, count);
        Assert.Equal("08:00-10:00", LockPeriod.Format(
            SharedLocks.Among(
                [.. Homes(9, "08:00-10:00"), .. Homes(3, "07:45-10:00"), .. Homes(2, "14:00-15:00"), .. Homes(20, "none")])));
    }

    [Theory]
    [InlineData("16:00-18:15 15:15-18:15 16:15-18:15", "16:15-18:15")]
    [InlineData("11:00-12:00 11:00-12:00;16:45-19:00 11:00-12:00;17:00-19:00", "11:00-12:00;17:00-19:00")]
    [InlineData("11:00-12:00 11:00-12:00 11:00-12:00;17:00-19:00", "11:00-12:00")]
    public void SharedLocks_WithBlurredStarts_AreKnownByTheirEnd(string homes, string expected) => Assert.Equal(
        expected, LockPeriod.Format(SharedLocks.Among([.. homes.Split(' ').Select(hours => LockPeriod.Parse(hours)!)])));

    /// <param name="recovered">The share of the need during a lock that is still owed after it.</param>
    internal static Func<double, double> Locked(Func<int, string> hoursOfDay, double recovered = 1)
    {
        var day = Duration.FromDays(1);
        var locks = Enumerable.Range(0, Days).SelectMany(i => LockPeriod.Parse(hoursOfDay(i))!
                .SelectMany(period => period.Around(new(Start + day * i, Start + day * i), DateTimeZone.Utc))
                .Where(each => each.Start >= Start + day * i))
            .SelectMany(each => Enumerable.Range((int)(each.Start - Start).TotalMinutes, (int)each.Duration.TotalMinutes))
            .ToHashSet();
        var (storedKwh, on) = (0.4, false);
        return hour =>
        {
            var isLocked = locks.Contains((int)Math.Round(60 * hour));
            on = !isLocked && (storedKwh <= 0 || (on && storedKwh < 0.8));
            storedKwh += ((on ? 3.5 : 0) - (isLocked ? recovered : 1) * HeatingKw(hour)) / 60;
            return on ? 3.5 : 0;
        };
    }

    private static HomeModel Identify(TimeSeries kw, Home? home = null) =>
        Identifier.Identify(home ?? new Home("h"), kw, Winter, IdentificationMethod.Auto).Model;
}
