namespace Hearthflex.Homes;

/// <summary>How an appliance works under given conditions.</summary>
/// <param name="ExpectedKw">Its mean draw.</param>
/// <param name="RunningKw">Its draw while it runs or, if it modulates, at full output.</param>
/// <param name="PauseHours">How long its thermostat leaves it off, 1 / r_l; null where no cycles were seen.</param>
/// <param name="BandKwh">The electricity that takes the home across its thermostat's band; null likewise.</param>
internal readonly record struct OperatingPoint(
    double ExpectedKw, double RunningKw, double? PauseHours, double? BandKwh = null, bool IsCooling = false,
    Control Control = Control.Thermostat)
{
    public double DutyCycle => RunningKw > 0 ? Math.Min(1, ExpectedKw / RunningKw) : 0;
}
