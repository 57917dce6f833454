using Hearthflex.Planning;

namespace Hearthflex.Optimization;

/// <summary>What an asynchronous activation needs to know of a home's offer for one quarter-hour.</summary>
/// <param name="DeviationKw">From its start, for as long as the modulation that the activation covers.</param>
internal readonly record struct BriefOffer(double AmplitudeKw, double[] DeviationKw);

/// <summary>
/// Georges et al. (2017), section 6.4.3: covers a longer modulation with a different group of homes in each quarter-hour, each
/// home modulating for one. The paybacks of earlier groups are counted against the later ones.
/// </summary>
internal static class AsynchronousActivation
{
    /// <summary>
    /// More homes than this make several activations, whose amplitudes add up, so that memory does not grow with them.
    /// </summary>
    public const int MostHomes = 2000;

    /// <param name="homes">Each one's <see cref="OfferBook.Briefs"/>.</param>
    /// <returns>The amplitude that holds throughout, and the size of each group; null where the day ends too soon.</returns>
    public static (double Kw, int[] Groups)? Find(IReadOnlyList<BriefOffer[]> homes, int quarter, int length, Direction direction)
    {
        if (2 * (quarter + length) > homes[0].Length)
        {
            return null;
        }

        BriefOffer At(int home, int step) => homes[home][2 * (quarter + step) + (int)direction];
        double Suits(int home, int step) =>
            At(home, step).AmplitudeKw * At(home, step).AmplitudeKw
            / (1e-9 + Enumerable.Range(0, length).Max(other => At(home, other).AmplitudeKw));

        var ranked = Enumerable.Range(0, length)
            .Select(step => new Queue<int>(Enumerable.Range(0, homes.Count).OrderByDescending(home => Suits(home, step))))
            .ToList();
        var totalsKw = new double[length];
        var groups = new int[length];
        var taken = new HashSet<int>();
        var sign = direction == Direction.Increase ? 1 : -1;
        var best = (Kw: 0.0, Groups: new int[length]);

        // The weakest quarter-hour takes the home that suits it best beside the others.
        while (taken.Count < homes.Count)
        {
            var weakest = Array.IndexOf(totalsKw, totalsKw.Min());
            var chosen = ranked[weakest].Dequeue();
            if (!taken.Add(chosen))
            {
                continue;
            }

            foreach (var (later, kw) in At(chosen, weakest).DeviationKw.Take(length - weakest).Index())
            {
                totalsKw[weakest + later] += sign * kw;
            }

            groups[weakest]++;
            if (totalsKw.Min() > best.Kw)
            {
                best = (totalsKw.Min(), [.. groups]);
            }
        }

        return best;
    }
}
