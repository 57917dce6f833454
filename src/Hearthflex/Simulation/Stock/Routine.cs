using Hearthflex.Numerics;
using Hearthflex.Simulation.Physics;

namespace Hearthflex.Simulation.Stock;

/// <summary>One day in one household, written into its diary. Times are minutes after that day's local midnight.</summary>
internal sealed class Routine(Household household, SeededRandom random, Diary.Page page)
{
    private const int Hour = 60;
    private const int Day = 24 * Hour;

    /// <summary>Writes what happens from this day's morning on; the evening may run into the next day.</summary>
    public void Write(IsoDayOfWeek day, int dayMinutes)
    {
        var weekend = day is IsoDayOfWeek.Saturday or IsoDayOfWeek.Sunday;
        var wake = (int)random.Around(household.WakeMinute + (weekend ? 70 : 0), 15);
        var bed = (int)random.Around(household.BedMinute + (weekend ? 30 : 0), 25);
        var goesOut = random.Happens(household.OutOnWeekdays && !weekend ? 0.9 : 0.25);
        var back = (int)random.Around(17.2 * Hour, 45);
        var leave = goesOut ? Math.Min(back, wake + random.Whole(50, 110)) : back;

        Background(dayMinutes, weekend);
        AtHome(wake, leave, lightsKw: 0.08);
        AtHome(back, bed, lightsKw: 0.25);
        page.Gain(bed, Day + household.WakeMinute - bed, 0.06 * household.People);
        int? lunch = goesOut ? null : (int)random.Around(11.8 * Hour, 25);
        var dinner = Math.Max(back + 10, (int)random.Around(18.3 * Hour, 40));
        Meals(wake, lunch, dinner);
        Laundry(goesOut ? back : wake + Hour, bed - Hour, weekend);
        HotWater(wake, back, bed);
        Car(back);
        Locks(day, dayMinutes);

        // Airing the bedrooms.
        page.Gain(wake + random.Whole(10, 45), random.Whole(5, 15), -random.Between(0, 1.5));

        // Now and then someone turns the thermostat up or down for the evening.
        if (random.Happens(0.08))
        {
            page.Setpoint(back, Math.Max(0, bed - back), random.Between(-1, 1));
        }
    }

    private void Background(int dayMinutes, bool weekend)
    {
        Appliance(0, dayMinutes, household.StandbyKw * random.Between(0.9, 1.1));
        var cycle = household.FridgeCycleMinutes;
        for (var minute = random.Whole(0, cycle / 2); minute < dayMinutes; minute += cycle + random.Whole(-5, 5))
        {
            Appliance(minute, cycle / 3, 0.11);
        }

        // The thermostat's clock is set to warm the home before anyone is up.
        var morning = household.WakeMinute - 45 + (weekend ? Hour : 0);
        page.Setpoint(0, morning, -household.SetbackK);
        var night = Math.Min(dayMinutes, household.BedMinute - 30);
        page.Setpoint(night, dayMinutes - night, -household.SetbackK);
    }

    private void AtHome(int from, int until, double lightsKw)
    {
        page.Gain(from, until - from, 0.08 * household.People);
        for (var minute = from; minute < until;)
        {
            var length = Math.Min(until - minute, random.Whole(15, 75));
            Appliance(minute, length, household.Activity * (lightsKw + random.Between(0, 0.25)));
            if (random.Happens(0.2 * household.Activity))
            {
                // A kettle, microwave, iron or vacuum cleaner.
                Appliance(minute + random.Whole(0, length), random.Whole(2, 8), random.Between(0.8, 2.2));
            }

            minute += length;
        }
    }

    private void Meals(int wake, int? lunch, int dinner)
    {
        Appliance(wake + random.Whole(5, 25), random.Whole(2, 4), 2);
        if (lunch is { } noon && random.Happens(0.55))
        {
            Appliance(noon, random.Whole(12, 35), random.Between(1, 2.2), indoorShare: 0.5);
        }

        if (random.Happens(0.75))
        {
            Appliance(dinner, random.Whole(15, 40), random.Between(1, 2.4), indoorShare: 0.5);
        }

        if (random.Happens(0.3 * household.Activity))
        {
            // An oven heats up, then cycles on its own thermostat.
            Appliance(dinner - 20, 12, 2.6);
            for (int minute = dinner - 4, end = dinner + random.Whole(15, 55); minute < end; minute += 8)
            {
                Appliance(minute, 3, 2.6);
            }
        }

        if (random.Happens(0.55 * household.Activity))
        {
            // A dishwasher heats twice.
            var start = dinner + random.Whole(60, 180);
            Appliance(start, 15, 2, indoorShare: 0.3);
            Appliance(start + 60, 13, 2, indoorShare: 0.3);
        }
    }

    private void Laundry(int earliest, int latest, bool weekend)
    {
        if (!random.Happens((weekend ? 0.7 : 0.4) * household.Activity))
        {
            return;
        }

        var start = random.Whole(earliest, Math.Max(earliest, latest - 2 * Hour));
        Appliance(start, 90, 0.15);
        Appliance(start + 5, random.Whole(12, 25), 2, indoorShare: 0.1);
        if (household.HasDryer && random.Happens(0.7))
        {
            Appliance(start + random.Whole(95, 140), random.Whole(45, 85), random.Between(1.8, 2.6), indoorShare: 0.3);
        }
    }

    private void HotWater(int wake, int back, int bed)
    {
        const double ShowerKw = 15, TapKw = 8, StandingLossKwh = 1.3;
        var usedKwh = 0.0;
        for (var person = 0; person < household.People; person++)
        {
            var shower = random.Happens(0.75) ? random.Whole(4, 9) : 0;
            page.HotWater(random.Happens(0.6) ? wake + random.Whole(0, 50) : bed - random.Whole(20, 150), shower, ShowerKw);
            var tap = random.Whole(2, 6);
            page.HotWater(random.Whole(back, Math.Max(back, bed)), tap, TapKw);
            usedKwh += (shower * ShowerKw + tap * TapKw) / Hour;
        }

        if (household.NightWaterHeaterKw is > 0 and var kw)
        {
            page.Electricity(household.NightTimerMinute, (int)(Hour * (usedKwh + StandingLossKwh) / kw), kw);
        }
    }

    private void Car(int back)
    {
        if (household.CarChargerKw is > 0 and var kw && random.Happens(0.5))
        {
            var start = household.ChargesOnTimer ? household.NightTimerMinute : back + random.Whole(0, 150);
            page.Electricity(start, (int)Math.Min(11 * Hour, Hour * random.Skewed(13, 0.5) / kw), kw);
        }
    }

    private void Locks(IsoDayOfWeek day, int dayMinutes)
    {
        foreach (var period in household.Locks)
        {
            if (period.StartsOn(day))
            {
                // A utility keeps to the clock, which changes in the small hours.
                var from = period.From.Hour * Hour + period.From.Minute;
                page.Lock(from + (from < 3 * Hour ? 0 : dayMinutes - Day), (int)period.Minutes);
            }
        }
    }

    private void Appliance(int start, int minutes, double kw, double indoorShare = 0.9)
    {
        page.Electricity(start, minutes, kw);
        page.Gain(start, minutes, indoorShare * kw);
    }
}
