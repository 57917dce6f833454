using Hearthflex.Buildings;
using Hearthflex.Optimization;
using Hearthflex.Planning;

namespace Hearthflex.Validation;

internal static class OfferStudies
{
    public static void Replay()
    {
        var scene = new OfferScene();
        var homes = scene.Schedules(100);
        var replays = homes.ToDictionary(home => home.Building.Id, home => new PlainReplay(home, scene.Climate));
        List<Offer> offers =
            [.. new OfferBook(homes, new(), SolverKind.Fast).All, .. new OfferBook(homes, new(2, 1, 4), SolverKind.Fast, every: 8).All];
        var ofSchedules =
            replays.Values.SelectMany(replay => replay.Schedule()).ToLookup(each => each.Rule, each => each.Residual);
        var ofOffers = offers.SelectMany(offer => replays[offer.Home.Building.Id].Offer(offer))
            .ToLookup(each => each.Rule, each => each.Residual);
        static string Worst(IEnumerable<double> misses) => misses.Any() ? $"{Math.Max(0, misses.Max()):G2}" : "–";
        Markdown.Table(
            $"Rule | Worst miss in {homes.Length} schedules | In {offers.Count:N0} offers",
            ofSchedules.Concat(ofOffers).Select(rule => rule.Key).Distinct()
                .Select(rule => $"{rule} | {Worst(ofSchedules[rule])} | {Worst(ofOffers[rule])}"));
        Console.WriteLine($"Homes reported as uncomfortable: {homes.Count(home => home.Discomforts().Any())}.");
    }

    public static void Modulations()
    {
        var requests =
            OfferScene.Requests(
                [.. Enum.GetValues<SceneTariff>().SelectMany(tariff => new OfferScene(tariff).Schedules(10))], 2000);
        var solved = requests.AsParallel()
            .Select(request => (Fast: FastModulation.Solve(request), Plain: new ReferenceSolver().Modulate(request))).ToList();
        var leadsKw = solved.Select(pair => pair.Fast?.Objective - pair.Plain?.Objective).OfType<double>().ToList();
        Markdown.Table(
            "Modulations | With an amplitude | A solver gave up | Fast better by over 1e-4 kW | "
            + "Worse by over 1e-4 kW | Largest difference",
            [
                $"{solved.Count:N0} | {solved.Count(pair => pair.Fast?.AmplitudeKw > 1e-3):N0} | {solved.Count - leadsKw.Count} | "
                + $"{leadsKw.Count(kw => kw > 1e-4)} | {leadsKw.Count(kw => kw < -1e-4)} | {leadsKw.Max(Math.Abs):G2} kW",
            ]);
    }

    public static void Baselines() => Markdown.Table(
        "Tariff | House | Fast, EUR | Reference after 20 s, EUR | Fast costs more by",
        ((SceneTariff[])[SceneTariff.Flat, SceneTariff.DayNight, SceneTariff.Dynamic, SceneTariff.Dynamic])
            .Select((tariff, index) =>
        {
            var fast = new OfferScene(tariff).Schedule(OfferScene.House(index)).Schedule;
            var eur = new ReferenceSolver().Schedule(fast.Problem, Duration.FromSeconds(20)) is { } best
                ? new Schedule(fast.Problem, best).Objective : double.NaN;
            return $"{tariff} | {OfferScene.House(index).Type} | {fast.Objective:F3} | {eur:F3} | "
                + $"{100 * (fast.Objective / eur - 1):F2} %";
        }));

    /// <summary>Hourly periods keep the sweeps short.</summary>
    public static void Trends()
    {
        static OfferBook Book(IEnumerable<DaySchedule> homes, Product product) =>
            new([.. homes], product, SolverKind.Fast, every: 4);
        static string Means(OfferBook book) =>
            $"{book.MeanKwPerHome(Direction.Increase):F2} | {book.MeanKwPerHome(Direction.Decrease):F2}";
        var stock = new OfferScene().Schedules(100);
        (string? Type, string Paper)[] types =
            [(null, "2.90; 0.29"), ("freestanding", "2.10; 0.42"), ("semi-detached", "2.72; 0.29"), ("terraced", "3.95; 0.14"),
                (BuildingStock.Retrofitted, "1.07; 0.44")];
        Markdown.Table(
            "Houses | Increase, kW a home | Decrease | The paper's table 1",
            types.Select(row =>
            {
                var homes = stock.Where(home => row.Type is null || home.Building.Type == row.Type);
                return $"{row.Type ?? "all"} | {Means(Book(homes, new()))} | {row.Paper}";
            }));

        var retrofitted = new OfferScene().Schedules(100, BuildingStock.Retrofitted);
        Product[] services =
            [new(Payback: 1), new(Payback: 3), new(), new(Payback: 6), new(Delay: 1), new(Delay: 2), new(Modulation: 2)];
        Markdown.Table(
            "100 retrofitted houses: n, l, k | Increase, kW a home | Decrease",
            services.Select(
                product => $"{product.Modulation}, {product.Delay}, {product.Payback} | {Means(Book(retrofitted, product))}"));

        var single = new OfferBook(retrofitted, new(), SolverKind.Fast);
        double InTurnsKw(Direction direction) =>
            Enumerable.Range(0, 24).Average(hour => single.Asynchronous(4 * hour, 2, direction)!.Value.Kw) / retrofitted.Length;
        Console.WriteLine(
            $"Asynchronous over two quarter-hours: "
            + $"{InTurnsKw(Direction.Increase):F2} and {InTurnsKw(Direction.Decrease):F2} kW a home.");
        var comfortable = single.All.Where(offer => offer.AmplitudeKw > 1e-3).Average(offer => offer.MeetsAshrae55() ? 1.0 : 0);
        Console.WriteLine($"Offers of 1, 0, 5 that meet ASHRAE 55: {Markdown.Percent(comfortable)}.");
    }
}
