using Hearthflex.Buildings;

namespace Hearthflex.Optimization;

/// <summary>A solution of eq. 9, with every figure worked out from the heating alone.</summary>
internal sealed record Modulation
{
    public Modulation(ModulationRequest request, Heating[] heating)
    {
        var service = request.Service;
        Heating = heating;
        DeviationKw = [.. heating.Select((each, t) => request.Problem.Quarters[t].PowerKw(each) - request.BaselineKw(t))];
        AmplitudeKw = Math.Clamp(DeviationKw[..service.Modulation].Min(kw => request.Sign * kw), 0, request.MostKw);
        var payback = DeviationKw[(service.Modulation + service.Delay)..].Append(0);
        (PaybackAboveKw, PaybackBelowKw) = (payback.Max(), Math.Abs(payback.Min()));
        Objective = AmplitudeKw - service.PaybackWeight * (PaybackAboveKw + PaybackBelowKw);
    }

    public Heating[] Heating { get; }

    /// <summary>δ, for each quarter-hour of the service.</summary>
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
        var service = request.Service;
        var states = request.Problem.States(Heating);
        bool Within(int t, int node)
        {
            var (minC, maxC) = request.Limits(t, node);
            return states[t][node] >= minC - tolerance && states[t][node] <= maxC + tolerance;
        }

        return Enumerable.Range(0, Heating.Length).All(t => Within(t, 0) && Within(t, 1) && Within(t, 2) && Within(t, 3))
            && DeviationKw[..service.Modulation].All(
                kw => request.Sign * kw >= -tolerance && request.Sign * kw <= request.MostKw + tolerance)
            && DeviationKw.Skip(service.Modulation).Take(service.Delay).All(kw => Math.Abs(kw) <= tolerance);
    }
}
