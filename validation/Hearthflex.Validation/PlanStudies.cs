using Hearthflex.Forecasting;
using Hearthflex.Homes;
using Hearthflex.Planning;
using Hearthflex.Simulation;
using Hearthflex.Simulation.Stock;
using static Hearthflex.Validation.Markdown;

namespace Hearthflex.Validation;

internal static class PlanStudies
{
    private static readonly Duration Hour = Duration.FromHours(1), Quarter = Duration.FromMinutes(15);
    private static readonly Release[] Releases = [Release.Together, Release.Staggered, Release.Shaped];
    private static readonly Lazy<IdentifiedFleet> First = new(() => new IdentifiedFleet(seed: 1));

    public static void Delivery()
    {
        Console.WriteLine(
            "Simulated by Hearthflex. 100 one-hour events at seeded quarter-hours from 06:00 to 22:00 on 1,000 homes, identified from "
            + "eight weeks of 15-minute meters. The target is half the most that they can give. "
            + "Each column is another fleet in another winter.\n");
        string[][] columns = [.. ((IdentifiedFleet[])[First.Value, new(seed: 2), new(seed: 3)]).Select(Delivery)];
        string[] rows =
        [
            "Median miss of the forecast reduction | ≤ 5 %",
            "Its bias | ",
            "Target met, at 90 % confidence | 83–97 %",
            "First quarter-hour short of the event's mean, on average | < 4 %",
            "Rebound peak on 15-minute means over the reduction: together | ",
            "staggered | ",
            "shaped | half of together, below staggered",
            "Tightest rebound limit that is promised, over the reduction | ",
            "That limit holds | ≥ 90 %",
        ];
        Table("Figure | Target | Fleet 1 | Fleet 2 | Fleet 3",
            rows.Select((row, i) => $"{row} | {string.Join(" | ", columns.Select(column => column[i]))}"));
    }

    public static void Comfort()
    {
        Console.WriteLine(
            "Simulated by Hearthflex. Fleet 1 with every home in use, in six one-hour events round the clock at a steady temperature. "
            + "The share of blocked homes whose rooms truly stay within the drift of their flexibility, "
            + "in the worst of the three releases; the target is 99 %. Rebound peaks are 15-minute means over the reduction.\n");
        HomeKind[] kinds = [HomeKind.OnOffHeatPump, HomeKind.ModulatingHeatPump, HomeKind.Resistive];
        var rows = new List<string>();
        foreach (var temperatureC in (double[])[5, -10])
        {
            var simulator = First.Value.AtSteady(temperatureC, days: 5);
            var homes = First.Value.Under(simulator.Weather);
            var kindOf = simulator.Fleet.Homes.Select(home => home.Kind).ToList();
            foreach (var level in (Flexibility[])[Flexibility.Low, Flexibility.Medium, Flexibility.High])
            {
                var starts = Enumerable.Range(0, 6).Select(i => IdentifiedFleet.FirstEventDay + Hour * (74 + 4 * i));
                var outcomes = Array.ConvertAll(Releases, release => IdentifiedFleet.Play(simulator, starts.Select(start =>
                    new Planner(homes, new(
                        new(new(start, start + Hour)) { Flexibility = level })
                    { Release = release, ControlShare = 0 }, []).Plan())));
                double Within(HomeKind kind) => outcomes.Min(events => events
                    .SelectMany(outcome => outcome.Homes.Where((home, i) => home.Responded && kindOf[i] == kind))
                    .Average(home => home.DriftK <= level.DriftK ? 1.0 : 0));
                rows.Add($"{temperatureC:+0;−0} | {level.DriftK} | {outcomes[0].Average(outcome => outcome.ReductionKw):N0} | "
                    + string.Join(" | ", kinds.Select(kind => Percent(Within(kind))).Concat(outcomes.Select(Peak))));
            }
        }

        Table(
            "°C | Allowed drift, K | Reduction, kW | On/off heat pumps | Modulating | Resistive | Peak: together | staggered | shaped",
            rows);
    }

    public static void Superposition()
    {
        Console.WriteLine(
            "Simulated by Hearthflex. The release sequences of Ziras et al. (2019), table 1, after a one-hour block of fleet 1, "
            + "as the mean of 20 events. RMS error of the 5-minute curve in the two hours after the end, over the reduction. "
            + "The published superposition shifts the curve measured with a release together; "
            + "the planner's curve comes from the homes' models alone.\n");
        var simulator = First.Value.Simulator;
        var homes = First.Value.Under(First.Value.Simulator.Weather).FindAll(home => home.Model.Load is not null);
        var windows = Windows(20).ToList();
        (double[] True, double[] Planned) Curves(double[] shares)
        {
            int Wait(int home) =>
                5 * Enumerable.Range(0, shares.Length).First(step => shares[..(step + 1)].Sum() > (home % 20 + 0.5) / 20);
            List<Command> Blocks(Interval window) =>
            [
                .. homes.Select((home, at) =>
                    new Command(home.Home.Id, CommandAction.Block, window.Start, window.End + Duration.FromMinutes(Wait(at)))),
            ];
            var outcomes = simulator.PlaySeparately(
                [.. windows.Select((window, i) => new FlexEvent($"e{i}", window, Blocks(window), null, EventStatus.Planned))]);
            var planned = windows.Select(window =>
            {
                var response = new MeanResponse(240, Obedience.Default);
                foreach (var (at, home) in new Horizon(window, new(window.Start, window.End + Hour * 2)).Of(homes, null).Index())
                {
                    response.Add(home, 0, 60 + Wait(at));
                }

                return response.ChangeKw().Chunk(5).Select(minutes => minutes.Average()).ToArray();
            }).ToList();
            var played =
                outcomes.Select(outcome => outcome.ChangeKw.Resample(outcome.Event.Window.Start, Quarter / 3, 48)).ToList();
            return ([.. Enumerable.Range(0, 48).Select(step => played.Average(kw => kw[step]))],
                [.. Enumerable.Range(0, 48).Select(step => planned.Average(kw => kw[step]))]);
        }

        var together = Curves([1]).True;
        (string Name, double[] Shares)[] sequences =
        [
            ("(a) 50 %, then 10 % every 10 min", [0.5, 0, 0.1, 0, 0.1, 0, 0.1, 0, 0.1, 0, 0.1]),
            ("(b–d) 50 %, then 25 % every 15 min", [0.5, 0, 0, 0.25, 0, 0, 0.25]),
            ("(e) 20 % every 10 min", [0.2, 0, 0.2, 0, 0.2, 0, 0.2, 0, 0.2]),
        ];
        Table("Sequence | True peak | Superposition: peak | error | Planner: peak | error", sequences.Select(sequence =>
        {
            var (truth, planned) = Curves(sequence.Shares);
            string Score(double[] kw) => $"{kw.Take(24).Max() / -together[11]:F2} | "
                + Percent(Math.Sqrt(truth[12..36].Zip(kw, (a, b) => (a - b) * (a - b)).Average()) / -together[11]);
            return $"{sequence.Name} | {truth.Max() / -together[11]:F2} | "
                + $"{Score(ReleaseShares.Superpose(together[11], together[12..], sequence.Shares))} | {Score(planned[12..])}";
        }));
    }

    private static IEnumerable<Interval> Windows(int count)
    {
        var random = new Random(1);
        return Enumerable.Range(0, count)
            .Select(i => IdentifiedFleet.FirstEventDay + Duration.FromDays(i % IdentifiedFleet.EventDays)
                + Quarter * random.Next(24, 85))
            .Select(start => new Interval(start, start + Hour));
    }

    private static string Peak(IReadOnlyList<EventOutcome> outcomes) =>
        $"{outcomes.Sum(outcome => outcome.ReboundPeakKw(Quarter)) / outcomes.Sum(outcome => outcome.ReductionKw):F2}";

    private static string[] Delivery(IdentifiedFleet fleet)
    {
        var homes = fleet.Under(fleet.Simulator.Weather);
        Plan Plan(PlanRequest request) => new Planner(homes, request, []).Plan();
        List<PlanRequest> requests =
        [
            .. Windows(100).Select(window => new PlanRequest(new(window))).ToList().AsParallel().AsOrdered()
                .Select(request => request with { TargetKw = Plan(request with { Release = Release.Together }).PromisedKw / 2 }),
        ];
        var plans = Array.ConvertAll(Releases,
            release => requests.AsParallel().AsOrdered().Select(request => Plan(request with { Release = release })).ToList());
        var outcomes = Array.ConvertAll(plans, each => IdentifiedFleet.Play(fleet.Simulator, each));
        var shaped = plans[2].Zip(outcomes[2], requests).ToList();

        // The hardest promise is the tightest: the limit comes down by tenths of the target until the planner refuses.
        (double LimitKw, Plan Plan) Tightest(PlanRequest request)
        {
            (double LimitKw, Plan Plan)? last = null;
            for (var limitKw = 6 * request.TargetKw!.Value; new Planner(homes, request with { MaxReboundKw = limitKw }, [])
                .TryPlan() is { } plan;)
            {
                var tenthKw = request.TargetKw.Value / 10;
                last = (Math.Ceiling(plan.PromisedReboundKw / tenthKw) * tenthKw, plan);
                limitKw = last.Value.LimitKw - tenthKw;
            }

            return last!.Value;
        }

        var limited = requests.AsParallel().AsOrdered().Select(Tightest).ToList();
        var kept = limited.Zip(IdentifiedFleet.Play(fleet.Simulator, limited.Select(each => each.Plan))).ToList();
        Detail("Start | Forecast | True | p10 | Peak forecast | p90 | True",
            shaped.Select(each => $"{each.Third.Event.Window.Start} | {each.First.Forecast.ReductionKw.Mean:F0} | "
            + $"{each.Second.ReductionKw:F0} | {each.First.PromisedKw:F0} | "
            + $"{each.First.Forecast.ReboundPeakKw.Mean:F0} | {each.First.PromisedReboundKw:F0} | {each.Second.ReboundPeakKw():F0}"));
        double FirstQuarter(Plan plan, EventOutcome outcome) =>
            1 - outcome.ChangeKw.Mean(new(plan.Forecast.Window.Start, plan.Forecast.Window.Start + Quarter))
            / -outcome.ReductionKw;
        return
        [
            MedianError(shaped.Select(each => (each.First.Forecast.ReductionKw.Mean, each.Second.ReductionKw))),
            Error(shaped.Sum(each => each.First.Forecast.ReductionKw.Mean), shaped.Sum(each => each.Second.ReductionKw)),
            Percent(shaped.Average(each => each.Second.ReductionKw >= each.Third.TargetKw ? 1.0 : 0)),
            Percent(shaped.Average(each => FirstQuarter(each.First, each.Second))),
            .. outcomes.Select(Peak),
            $"{limited.Sum(each => each.LimitKw) / limited.Sum(each => each.Plan.Forecast.ReductionKw.Mean):F2}",
            Percent(kept.Average(each => each.Second.ReboundPeakKw() <= each.First.LimitKw ? 1.0 : 0)),
        ];
    }
}
