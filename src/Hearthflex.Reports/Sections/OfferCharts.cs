using Hearthflex.Optimization;
using Hearthflex.Reports.Charts;
using Hearthflex.Workflows.Offering;

namespace Hearthflex.Reports.Sections;

/// <summary>The figures of Georges et al., section 6.</summary>
internal static class OfferCharts
{
    public static IEnumerable<Chart> Baseline(Schedules day)
    {
        var first = day.Homes[0];
        var time = Axis.Time(day.Inputs.Zone);
        Line Over(string name, Func<int, double> value, Tone tone = Tone.Main) =>
            Stepped(name, first, 0, day.Quarters, value) with { Tone = tone };
        yield return new("The cheapest schedule of all heat pumps", time, new("Power", "kW"), [Over("", day.HeatPumpKw)]);
        yield return new("Buying price", time, new("Price", "EUR/MWh"),
            [Over("", t => first.Schedule.Problem.Quarters[t].Price.BuyEurMwh, Tone.Ink)]);
        yield return new("Outdoor temperature", time, new("Temperature", "°C"),
            [Over("", t => day.Climate.At(first.TimeAt(t)).TemperatureC, Tone.Muted)]);
        double[] ends = [.. Enumerable.Range(1, day.Quarters).Select(t => Axis.At(first.TimeAt(t)))];
        var limits = first.Schedule.Problem.Quarters[..day.Quarters];
        yield return new($"The rooms of {first.Building.Id}", time, new("Temperature", "°C"),
        [
            new Band("Comfort", ends, [.. limits.Select(quarter => quarter.AirMinC)],
                [.. limits.Select(quarter => quarter.AirMaxC)]) { Tone = Tone.Muted },
            new Line("Rooms", ends, [.. first.Schedule.States[..day.Quarters].Select(state => state.Air)]),
        ]);
    }

    public static IEnumerable<Chart> Amplitudes(Schedules day, DayOffers offers)
    {
        var periods = offers.Periods;
        var time = Axis.Time(day.Inputs.Zone);
        Line Over(string name, Func<OfferPeriod, double?> value, Tone tone) =>
            Stepped(name, day.Homes[0], 0, periods.Count, t => value(periods[t]) ?? double.NaN) with { Tone = tone };
        Layer[] asynchronous = offers.Book.Product.Modulation == 1 ? [] :
        [
            Over("Increase, a group for each quarter-hour", period => period.Increase.AsynchronousKw,
                Tone.Rebound) with { Dashed = true },
            Over("Decrease, likewise", period => period.Decrease.AsynchronousKw, Tone.Main) with { Dashed = true },
        ];
        yield return new("What can be offered from each quarter-hour", time, new("Amplitude", "kW"),
            [Over("Increase", period => period.IncreaseKw, Tone.Rebound), Over(
                "Decrease", period => period.DecreaseKw, Tone.Main),
                .. asynchronous]);
        if (periods[0].Increase.ProfitEur is not null)
        {
            yield return new("Profit at imbalance prices, payback included", time, new("Profit", "EUR"),
                [Over("Increase", period => period.Increase.ProfitEur, Tone.Rebound),
                    Over("Decrease", period => period.Decrease.ProfitEur, Tone.Main)]);
        }
    }

    /// <summary>The first home's largest offer, from close by.</summary>
    public static IEnumerable<Chart> Example(Schedules day, DayOffers offers)
    {
        var offer = offers.Book.All.Where(each => ReferenceEquals(each.Home, day.Homes[0])).MaxBy(each => each.AmplitudeKw)!;
        var home = offer.Home;
        var from = offer.Quarter;
        var count = offer.Product.Quarters;
        var time = Axis.Time(day.Inputs.Zone);
        var shade = new Shade("Modulation", [(Axis.At(offer.Start), Axis.At(home.TimeAt(from + offer.Product.Modulation)))]);
        yield return new($"The largest offer of {home.Building.Id}", time, new("Heat pump", "kW"),
        [
            shade,
            Stepped("Schedule", home, from, count, home.Schedule.PowerKw) with { Tone = Tone.Muted },
            Stepped("Activated", home, from, count, t => home.Schedule.PowerKw(t) + offer.Modulation.DeviationKw[t - from]),
        ]);
        double[] ends = [.. Enumerable.Range(from + 1, count).Select(t => Axis.At(home.TimeAt(t)))];
        double[] Apart(int node) => [.. offer.States().Select((state, t) => state[node] - home.Schedule.States[from + t][node])];
        yield return new("What it does to the temperatures", time, new("Above the schedule", "K"),
            [shade, new Line("Rooms", ends, Apart(0)), new Line("Tank", ends, Apart(3)) { Tone = Tone.Rebound }]);
    }

    public static IEnumerable<Chart> Of(Sweep sweep)
    {
        var axis = new Axis($"{sweep.Kind}",
            sweep.Kind <= SweepKind.Payback ? "quarter-hours" : "")
        { Labels = [.. sweep.Rows.Select(row => row.Value)] };
        double[] places = [.. sweep.Rows.Select((_, i) => (double)i)];
        Bars Of(string name, Func<SweepRow, double> value, Tone tone) =>
            new(name, places, [.. sweep.Rows.Select(value)]) { Tone = tone };
        yield return new("Mean amplitude of a home", axis, new("Amplitude", "kW"),
            [Of("Increase", row => row.IncreaseKw, Tone.Rebound), Of("Decrease", row => row.DecreaseKw, Tone.Main)]);
        yield return new("Amplitude over the largest payback", axis, new("Ratio", "kW/kW"),
            [Of("Increase", row => row.IncreaseRatio, Tone.Rebound), Of("Decrease", row => row.DecreaseRatio, Tone.Main)]);
    }

    // The last value is given again at its end, so that it is drawn as long as the others.
    private static Line Stepped(string name, DaySchedule home, int from, int count, Func<int, double> value) => new(
        name,
        [.. Enumerable.Range(from, count + 1).Select(t => Axis.At(home.TimeAt(t)))],
        [.. Enumerable.Range(from, count + 1).Select(t => value(Math.Min(t, from + count - 1)))])
    { Stepped = true };
}
