using Hearthflex.Optimization;
using Hearthflex.Planning;
using Hearthflex.Validation;

namespace Hearthflex.Tests.Optimization;

public class OfferTests
{
    private static readonly OfferScene Scene = new();
    private static readonly DaySchedule[] Homes = Scene.Schedules(4);
    private static readonly OfferBook Book = new(Homes, new Product(), SolverKind.Fast);

    private static Offer Largest => Book.All.MaxBy(offer => offer.Direction == Direction.Increase ? offer.AmplitudeKw : 0)!;

    [Fact]
    public void FastModulation_AgreesWithTheReference() => Assert.All(
        OfferScene.Requests(Homes, 30), request =>
            Assert.Equal(new ReferenceSolver().Modulate(request)!.Objective, FastModulation.Solve(request)!.Objective, 1e-4));

    [Fact]
    public void Book_IsTheSameAsOneOfferAtATime() => Assert.All(
        Book.All, offer =>
            Assert.Equal(Offer.Solve(offer.Home, offer.Quarter, offer.Product, offer.Direction, SolverKind.Fast).Modulation.Heating,
                offer.Modulation.Heating));

    [Fact]
    public void PartOfAnOffer_StaysWithinThatPart()
    {
        var whole = Largest;
        var part = Offer.Solve(whole.Home, whole.Quarter, whole.Product, whole.Direction, SolverKind.Fast, whole.AmplitudeKw / 2);

        Assert.InRange(part.Modulation.DeviationKw[0], 0.01, whole.AmplitudeKw / 2 + 1e-6);
        Assert.DoesNotContain(new PlainReplay(part.Home, Scene.Climate).Offer(part), each => each.Residual > 1e-4);
    }

    [Fact]
    public void OneImbalancePrice_LosesTheOverconsumption()
    {
        var (costEur, profitEur) = Largest.AtImbalance((_, _) => 100);

        Assert.Equal(0.1 * (Largest.OverconsumptionKwh - Largest.AmplitudeKw / 4), costEur, 1e-9);
        Assert.Equal(-0.1 * Largest.OverconsumptionKwh, profitEur, 1e-9);
    }

    [Fact]
    public void Replay_NoticesAMissingPayback()
    {
        var offer = Largest;
        var request = offer.Home.Schedule.Request(offer.Quarter, offer.Product, offer.Direction);
        var broken = offer with { Modulation = new Modulation(request, [offer.Modulation.Heating[0], .. request.Baseline[1..]]) };

        Assert.Contains(new PlainReplay(offer.Home, Scene.Climate).Offer(broken),
            each => each is { Rule: "Final state within σ, K", Residual: > 0.01 });
    }

    [Fact]
    public void Asynchronous_NeverBeatsTheBestOfAllGroupings()
    {
        double foundSumKw = 0, bestSumKw = 0;
        foreach (var quarter in Enumerable.Range(0, 95))
        {
            Offer[] first = Book.At(quarter, Direction.Increase), second = Book.At(quarter + 1, Direction.Increase);

            // Each of the four homes is a digit in base 3: idle, first or second.
            var bestKw = Enumerable.Range(0, 81)
                .Select(code => Enumerable.Range(0, 4).ToLookup(home => code / (int)Math.Pow(3, home) % 3))
                .Max(groups => Math.Min(
                groups[1].Sum(home => first[home].AmplitudeKw),
                groups[1].Sum(home => first[home].PaybackKw[0]) + groups[2].Sum(home => second[home].AmplitudeKw)));
            var foundKw = Book.Asynchronous(quarter, 2, Direction.Increase)!.Value.Kw;
            Assert.InRange(foundKw, 0, bestKw + 1e-6);
            Assert.True(foundKw > 0 || bestKw < 1e-6, $"Quarter {quarter} gives nothing where {bestKw} kW can be had.");
            foundSumKw += foundKw;
            bestSumKw += bestKw;
            Assert.Equal(
                Book.TotalKw(quarter, Direction.Increase), Book.Asynchronous(quarter, 1, Direction.Increase)!.Value.Kw, 1e-6);
        }

        Assert.True(bestSumKw > 0);
        Assert.InRange(foundSumKw / bestSumKw, 0.8, 1 + 1e-6);
        Assert.Null(Book.Asynchronous(95, 2, Direction.Increase));
    }
}
