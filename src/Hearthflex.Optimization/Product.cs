namespace Hearthflex.Optimization;

/// <summary>
/// The product of Georges et al. (2017), section 2, in quarter-hours: a modulation, a delay with no deviation, and a payback.
/// </summary>
/// <param name="PaybackWeight">ε: how much a kW of payback counts against a kW of amplitude.</param>
/// <param name="FinalToleranceK">σ: how far each temperature may end from the baseline's.</param>
/// <param name="ComfortSlackK">λ: how far rooms and tank may pass their limits meanwhile.</param>
internal sealed record Product(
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

        if (PaybackWeight is not (>= 0 and <= 10) || FinalToleranceK is not (>= 0.001 and <= 5)
            || ComfortSlackK is not (>= 0 and <= 5))
        {
            throw new InputException(
                $"ε = {PaybackWeight}, σ = {FinalToleranceK} K or λ = {ComfortSlackK} K is out of range. "
                + "Give ε from 0 to 10, σ from 0.001 to 5 and λ from 0 to 5.");
        }
    }
}
