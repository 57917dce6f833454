using Hearthflex.Buildings;
using Hearthflex.Planning;

namespace Hearthflex.Optimization;

/// <summary>
/// The service of Georges et al., section 2, in quarter-hours: a modulation, a delay with no deviation, and a payback.
/// </summary>
/// <param name="PaybackWeight">ε: how much a kW of payback counts against a kW of amplitude.</param>
/// <param name="FinalToleranceK">σ: how far each temperature may end from the baseline's.</param>
/// <param name="ComfortSlackK">λ: how far rooms and tank may pass their limits meanwhile.</param>
internal sealed record Service(
    int Modulation = 1, int Delay = 0, int Payback = 5, double PaybackWeight = 0.5, double FinalToleranceK = 0.1,
    double ComfortSlackK = 0.5)
{
    public const int MostQuarters = 48;

    public int Quarters => Modulation + Delay + Payback;

    public void Check()
    {
        if (Modulation < 1 || Delay < 0 || Payback < 0 || (long)Modulation + Delay + Payback > MostQuarters)
        {
            throw new InputException(
                $"A modulation of {Modulation}, a delay of {Delay} and a payback of {Payback} quarter-hours are out of range. "
                + $"Give a modulation of 1 or more, and at most {MostQuarters} in all.");
        }

        if (PaybackWeight is not (>= 0 and <= 10) || FinalToleranceK is not (>= 0.001 and <= 5) || ComfortSlackK is not (>= 0 and <= 5))
        {
            throw new InputException(
                $"ε = {PaybackWeight}, σ = {FinalToleranceK} K or λ = {ComfortSlackK} K is out of range. Give ε from 0 to 10, σ from 0.001 to 5 and λ from 0 to 5.");
        }
    }
}

/// <summary>One instance of eq. 9.</summary>
/// <param name="Problem">The quarter-hours of the service, from the baseline's state at their start.</param>
/// <param name="Baseline">What the heat pump would have done in them.</param>
/// <param name="MostKw">Caps the amplitude, for an offer that is taken in part.</param>
internal sealed record ModulationRequest(
    HeatingProblem Problem, Heating[] Baseline, Service Service, Direction Direction, double MostKw = 1000)
{
    public BuildingState[] BaselineStates { get; } = Problem.States(Baseline);

    public int Sign => Direction == Direction.Increase ? 1 : -1;

    public double BaselineKw(int quarter) => Problem.Quarters[quarter].PowerKw(Baseline[quarter]);

    /// <summary>Eq. 9g and 9l. Where the baseline itself is uncomfortable, a modulation may be as much so but no more.</summary>
    public (double MinC, double MaxC) Limits(int quarter, int node)
    {
        var (given, baselineC, slackK) = (Problem.Quarters[quarter], BaselineStates[quarter][node], Service.ComfortSlackK);
        var (minC, maxC) = node switch { 0 => (given.AirMinC, given.AirMaxC), 3 => (given.TankMinC, given.TankMaxC), _ => (-100, 200) };
        (minC, maxC) = (Math.Min(minC - slackK, baselineC), Math.Max(maxC + slackK, baselineC));
        return quarter < Baseline.Length - 1
            ? (minC, maxC)
            : (Math.Max(minC, baselineC - Service.FinalToleranceK), Math.Min(maxC, baselineC + Service.FinalToleranceK));
    }
}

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
        var (service, states) = (request.Service, request.Problem.States(Heating));
        bool Within(int t, int node) =>
            request.Limits(t, node) is var (minC, maxC) && states[t][node] >= minC - tolerance && states[t][node] <= maxC + tolerance;
        return Enumerable.Range(0, Heating.Length).All(t => Within(t, 0) && Within(t, 1) && Within(t, 2) && Within(t, 3))
            && DeviationKw[..service.Modulation].All(
                kw => request.Sign * kw >= -tolerance && request.Sign * kw <= request.MostKw + tolerance)
            && DeviationKw.Skip(service.Modulation).Take(service.Delay).All(kw => Math.Abs(kw) <= tolerance);
    }
}
