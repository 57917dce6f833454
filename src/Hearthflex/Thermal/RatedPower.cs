namespace Hearthflex.Thermal;

/// <summary>The power of the running appliance: a line in outdoor temperature, level beyond the range that was seen.</summary>
/// <param name="Kw">At <paramref name="AtOutdoorC"/>, the mean outdoor temperature while it ran.</param>
/// <param name="Modulates">It runs at any power up to <paramref name="Kw"/>.</param>
internal sealed record RatedPower(
    double Kw, double AtOutdoorC, double KwPerK, double FromC, double UntilC, bool Modulates = false)
{
    public double At(double outdoorC) => Kw + KwPerK * (Math.Clamp(outdoorC, FromC, UntilC) - AtOutdoorC);
}
