using Hearthflex.Planning;

namespace Hearthflex.Optimization;

/// <summary>Every home's offer for each quarter-hour of a day, in both directions.</summary>
internal sealed class OfferBook
{
    private readonly Offer[][] _offers;

    /// <param name="every">Solves only every so many quarter-hours, for a quick survey.</param>
    public OfferBook(
        IReadOnlyList<DaySchedule> homes, Product product, SolverKind solver, int every = 1, Action<double>? progress = null,
        CancellationToken cancellation = default)
    {
        product.Check();
        Homes = homes;
        Product = product;
        Quarters = [.. Enumerable.Range(0, homes[0].DayQuarters).Where(quarter => quarter % every == 0)];
        var offers = new Offer[2 * Quarters.Count][];
        var done = 0;
        var options =
            new ParallelOptions { CancellationToken = cancellation, MaxDegreeOfParallelism = Environment.ProcessorCount };
        Parallel.For(0, offers.Length, options, i =>
        {
            offers[i] = [.. homes.Select(home => Offer.Solve(home, Quarters[i / 2], product, (Direction)(i % 2), solver))];
            progress?.Invoke((double)Interlocked.Increment(ref done) / offers.Length);
        });
        _offers = offers;
    }

    public IReadOnlyList<DaySchedule> Homes { get; }

    public Product Product { get; }

    /// <summary>The quarter-hours that were solved. A period is an index into these.</summary>
    public IReadOnlyList<int> Quarters { get; }

    public IEnumerable<Offer> All => _offers.SelectMany(offers => offers);

    public Offer[] At(int period, Direction direction) => _offers[2 * period + (int)direction];

    public double TotalKw(int period, Direction direction) => At(period, direction).Sum(offer => offer.AmplitudeKw);

    public double MeanKwPerHome(Direction direction) =>
        Enumerable.Range(0, Quarters.Count).Average(period => TotalKw(period, direction)) / Homes.Count;

    /// <summary>
    /// Eq. 10: the day's mean of the amplitude over the largest payback. A period with next to no payback counts as 10.
    /// </summary>
    public double Ratio(Direction direction) => Enumerable.Range(0, Quarters.Count).Average(period =>
    {
        var aboveKw = At(period, direction).Sum(offer => offer.Modulation.PaybackAboveKw);
        var belowKw = At(period, direction).Sum(offer => offer.Modulation.PaybackBelowKw);
        return Math.Min(10, TotalKw(period, direction) / Math.Max(1e-6, Math.Max(aboveKw, belowKw)));
    });

    /// <summary>
    /// For each home, its offers by period and then direction, as a <see cref="AsynchronousActivation"/> of that length needs
    /// them.
    /// </summary>
    public List<BriefOffer[]> Briefs(int length) =>
    [
        .. Enumerable.Range(0, Homes.Count).Select(home => Array.ConvertAll(
            _offers, offers => new BriefOffer(offers[home].AmplitudeKw, [.. offers[home].Modulation.DeviationKw.Take(length)]))),
    ];

    /// <summary>
    /// The <see cref="AsynchronousActivation"/> of all the homes. This book must hold every quarter-hour's one-period offers.
    /// </summary>
    public (double Kw, int[] Groups)? Asynchronous(int quarter, int length, Direction direction) =>
        AsynchronousActivation.Find(Briefs(length), quarter, length, direction);

    /// <summary>
    /// The ε at which eq. 10's ratio, times the amplitude that is left, is largest over both directions. The paper picks by eye
    /// where the one has risen and the other has not yet fallen.
    /// </summary>
    public static double ChooseEpsilon(
        IReadOnlyList<DaySchedule> homes, Product product, CancellationToken cancellation = default)
    {
        List<DaySchedule> sample = [.. homes.Where((_, i) => i % (1 + homes.Count / 25) == 0)];
        var books = Enumerable.Range(1, 9).Select(
            tenth =>
                new OfferBook(sample, product with { PaybackWeight = tenth / 10.0 }, SolverKind.Fast, 4, null, cancellation));
        return books.MaxBy(book =>
            Enum.GetValues<Direction>()
                .Sum(direction => book.Ratio(direction) * book.MeanKwPerHome(direction)))!.Product.PaybackWeight;
    }
}
