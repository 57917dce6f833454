using Hearthflex.Buildings;

namespace Hearthflex.Optimization;

/// <summary>A solution of eq. 9, with every figure worked out from the heating alone.</summary>
internal sealed record Modulation
{
    public Modulation(ModulationRequest request, Heating[] heating)
    {
        var product = request.Product;
        Heating = heating;
        DeviationKw = [.. heating.Select((each, t) => request.Problem.Quarters[t].PowerKw(each) - request.BaselineKw(t))];
        AmplitudeKw = Math.Clamp(DeviationKw[..product.Modulation].Min(kw => request.Sign * kw), 0, request.MostKw);
        var payback = DeviationKw[(product.Modulation + product.Delay)..].Append(0);
        PaybackAboveKw = payback.Max();
        PaybackBelowKw = Math.Abs(payback.Min());
        Objective = AmplitudeKw - product.PaybackWeight * (PaybackAboveKw + PaybackBelowKw);
    }

    public Heating[] Heating { get; }

    /// <summary>δ, for each quarter-hour of the product.</summary>
    public double[] DeviationKw { get; }

    /// <summary>δ*, positive in either direction.</summary>
    public double AmplitudeKw { get; }

    /// <summary>I⁺.</summary>
    public double PaybackAboveKw { get; }

    /// <summary>I⁻.</summary>
    public double PaybackBelowKw { get; }

    /// <summary>Eq. 9a.</summary>
    public double Objective { get; }

    /// <summary>Whether it keeps every constraint of eq. 9.</summary>
    public bool Keeps(ModulationRequest request, double tolerance = 1e-5)
    {
        var product = request.Product;
        var states = request.Problem.States(Heating);
        bool Within(int t, int node)
        {
            var (minC, maxC) = request.Limits(t, node);
            return states[t][node] >= minC - tolerance && states[t][node] <= maxC + tolerance;
        }

        return Enumerable.Range(0, Heating.Length).All(t => Within(t, 0) && Within(t, 1) && Within(t, 2) && Within(t, 3))
            && DeviationKw[..product.Modulation].All(
                kw => request.Sign * kw >= -tolerance && request.Sign * kw <= request.MostKw + tolerance)
            && DeviationKw.Skip(product.Modulation).Take(product.Delay).All(kw => Math.Abs(kw) <= tolerance);
    }
}
