using Hearthflex.Simulation.Physics;

namespace Hearthflex.Simulation.Stock;

/// <summary>One day in one household, written into its diary. Times are minutes after that day's local midnight.</summary>
internal sealed class Routine(Household household, Dice dice, Diary.Page page)
{
    private const int Hour = 60;
    private const int Day = 24 * Hour;

    /// <summary>Writes what happens from this day's morning on; the evening may run into the next day.</summary>
    public void Write(bool weekend, int dayMinutes)
    {
        var wake = (int)dice.Around(household.WakeMinute + (weekend ? 70 : 0), 15);
        var bed = (int)dice.Around(household.BedMinute + (weekend ? 30 : 0), 25);
        var goesOut = dice.Happens(household.OutOnWeekdays && !weekend ? 0.9 : 0.25);
        var back = (int)dice.Around(17.2 * Hour, 45);
        var leave = goesOut ? Math.Min(back, wake + dice.Whole(50, 110)) : back;

        Background(dayMinutes, weekend);
        AtHome(wake, leave, lightsKw: 0.08);
        AtHome(back, bed, lightsKw: 0.25);
        page.Gain(bed, Day + household.WakeMinute - bed, 0.06 * household.People);
        Meals(wake, goesOut ? null : (int)dice.Around(11.8 * Hour, 25), Math.Max(back + 10, (int)dice.Around(18.3 * Hour, 40)));
        Laundry(goesOut ? back : wake + Hour, bed - Hour, weekend);
        HotWater(wake, back, bed);
        Car(back);

        // Airing the bedrooms.
        page.Gain(wake + dice.Whole(10, 45), dice.Whole(5, 15), -dice.Between(0, 1.5));

        // Now and then someone turns the thermostat up or down for the evening.
        if (dice.Happens(0.08))
        {
            page.Setpoint(back, Math.Max(0, bed - back), dice.Between(-1, 1));
        }
    }

    private void Background(int dayMinutes, bool weekend)
    {
        Appliance(0, dayMinutes, household.StandbyKw * dice.Between(0.9, 1.1));
        var cycle = household.FridgeCycleMinutes;
        for (var minute = dice.Whole(0, cycle / 2); minute < dayMinutes; minute += cycle + dice.Whole(-5, 5))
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
            var length = Math.Min(until - minute, dice.Whole(15, 75));
            Appliance(minute, length, household.Activity * (lightsKw + dice.Between(0, 0.25)));
            if (dice.Happens(0.2 * household.Activity))
            {
                // A kettle, microwave, iron or vacuum cleaner.
                Appliance(minute + dice.Whole(0, length), dice.Whole(2, 8), dice.Between(0.8, 2.2));
            }

            minute += length;
        }
    }

    private void Meals(int wake, int? lunch, int dinner)
    {
        Appliance(wake + dice.Whole(5, 25), dice.Whole(2, 4), 2);
        if (lunch is { } noon && dice.Happens(0.55))
        {
            Appliance(noon, dice.Whole(12, 35), dice.Between(1, 2.2), indoorShare: 0.5);
        }

        if (dice.Happens(0.75))
        {
            Appliance(dinner, dice.Whole(15, 40), dice.Between(1, 2.4), indoorShare: 0.5);
        }

        if (dice.Happens(0.3 * household.Activity))
        {
            // An oven heats up, then cycles on its own thermostat.
            Appliance(dinner - 20, 12, 2.6);
            for (int minute = dinner - 4, end = dinner + dice.Whole(15, 55); minute < end; minute += 8)
            {
                Appliance(minute, 3, 2.6);
            }
        }

        if (dice.Happens(0.55 * household.Activity))
        {
            // A dishwasher heats twice.
            var start = dinner + dice.Whole(60, 180);
            Appliance(start, 15, 2, indoorShare: 0.3);
            Appliance(start + 60, 13, 2, indoorShare: 0.3);
        }
    }

    private void Laundry(int earliest, int latest, bool weekend)
    {
        if (!dice.Happens((weekend ? 0.7 : 0.4) * household.Activity))
        {
            return;
        }

        var start = dice.Whole(earliest, Math.Max(earliest, latest - 2 * Hour));
        Appliance(start, 90, 0.15);
        Appliance(start + 5, dice.Whole(12, 25), 2, indoorShare: 0.1);
        if (household.HasDryer && dice.Happens(0.7))
        {
            Appliance(start + dice.Whole(95, 140), dice.Whole(45, 85), dice.Between(1.8, 2.6), indoorShare: 0.3);
        }
    }

    private void HotWater(int wake, int back, int bed)
    {
        const double ShowerKw = 15, TapKw = 8, StandingLossKwh = 1.3;
        var usedKwh = 0.0;
        for (var person = 0; person < household.People; person++)
        {
            var shower = dice.Happens(0.75) ? dice.Whole(4, 9) : 0;
            page.HotWater(dice.Happens(0.6) ? wake + dice.Whole(0, 50) : bed - dice.Whole(20, 150), shower, ShowerKw);
            var tap = dice.Whole(2, 6);
            page.HotWater(dice.Whole(back, Math.Max(back, bed)), tap, TapKw);
            usedKwh += (shower * ShowerKw + tap * TapKw) / Hour;
        }

        if (household.NightWaterHeaterKw is > 0 and var kw)
        {
            page.Electricity(household.NightTimerMinute, (int)(Hour * (usedKwh + StandingLossKwh) / kw), kw);
        }
    }

    private void Car(int back)
    {
        if (household.CarChargerKw is > 0 and var kw && dice.Happens(0.5))
        {
            var start = household.ChargesOnTimer ? household.NightTimerMinute : back + dice.Whole(0, 150);
            page.Electricity(start, (int)Math.Min(11 * Hour, Hour * dice.Skewed(13, 0.5) / kw), kw);
        }
    }

    private void Appliance(int start, int minutes, double kw, double indoorShare = 0.9)
    {
        page.Electricity(start, minutes, kw);
        page.Gain(start, minutes, indoorShare * kw);
    }
}
