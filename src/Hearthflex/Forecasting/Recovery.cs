using Hearthflex.Homes;
using Hearthflex.Identification.Locks;
using Hearthflex.Numerics;
using Hearthflex.Thermal;

namespace Hearthflex.Forecasting;

/// <summary>
/// A home's thermal network as its control sees it, in two nodes. The appliance heats the first, and the control holds its
/// temperature: the air under a room thermostat, the water and emitters under a heating curve. The second, the building's mass,
/// is refilled only through the first. All is linear, so it holds for extra heat as for heat withheld.
/// </summary>
/// <param name="HeldHours">The first node's capacity over the conductance between the two.</param>
/// <param name="MassHours">The same of the second.</param>
/// <param name="LossHours">The time in which a building that is left cool makes up for it by losing less.</param>
internal readonly record struct Recovery(Control Control, double HeldHours, double MassHours, double LossHours)
{
    /// <summary>
    /// Stated, not measured: between radiators, which cool in an hour, and a screed floor, which takes several.
    /// </summary>
    public const double UsualEmitterHours = 2;

    /// <summary>
    /// Stated likewise: air and furniture hold two fifths of the heat that an hour's pause draws on, and mix in 12 minutes.
    /// </summary>
    private const double AirShare = 0.4, MixingHours = 0.2;

    /// <summary>Emitters run about half as far above the rooms as these are above the outdoor air.</summary>
    private const double EmitterToLoss = 2;

    /// <summary>From a fan coil to a store so large that all comes back at once, as under a thermostat.</summary>
    private const double LeastEmitterHours = 0.2, MostEmitterHours = 30;

    /// <summary>Homes differ by about this share of their load in what they win back in the first hour.</summary>
    private const double SpreadOfHomes = 0.3;

    /// <summary>The home's recovery, and the power that it has for it. Its own locks, if it has any, say most.</summary>
    /// <param name="emitterHours">That of the portfolio.</param>
    public static (Recovery Recovery, double RunningKw) Of(FlexibleHome home, in OperatingPoint point, double emitterHours)
    {
        if (!point.IsCooling && home.Model.Locks?.Response is { IsTelling: true } seen)
        {
            var buildingHours = home.Zone.TimeConstantHours.Mean;
            var trust = 1 / (1 + Math.Pow(seen.StepErrorKw / (SpreadOfHomes * seen.StepKw), 2));
            double Expected(double hours) => HeatingCurve(hours, buildingHours).FirstHourKwh(seen);
            var ownHours = EmitterHoursFor(double.Lerp(Expected(emitterHours), seen.ReboundKwh, trust), Expected);
            var runningKw = double.Lerp(point.RunningKw, seen.RunningKw, seen.Count / (seen.Count + 3));
            return (HeatingCurve(ownHours, buildingHours), Math.Max(runningKw, point.ExpectedKw));
        }

        return (
            point.Control == Control.HeatingCurve
                ? HeatingCurve(emitterHours, home.Zone.TimeConstantHours.Mean)
                : Thermostat(home.Fitted is { } room
                ? AirShareOf(room, point.RunningKw, home.Conditions.TemperatureC) : AirShare),
            point.RunningKw);
    }

    /// <summary>
    /// The emitters that explain the rebounds of all these homes together. The usual ones count as three homes.
    /// </summary>
    public static double PooledEmitterHours(IEnumerable<LockResponse> homes)
    {
        const int Enough = 2000, PriorHomes = 3;
        LockResponse[] seen = [.. homes.Where(home => home.IsTelling).Take(Enough)];
        double Expected(double hours) => seen.Sum(home => HeatingCurve(hours, ZoneEstimate.PriorHours.Mean).FirstHourKwh(home));
        var trust = seen.Length / (double)(seen.Length + PriorHomes);
        return seen.Length == 0 ? UsualEmitterHours
            : EmitterHoursFor(double.Lerp(Expected(UsualEmitterHours), seen.Sum(home => home.ReboundKwh), trust), Expected);
    }

    /// <summary>
    /// The rooms are warm again so soon that the few per cent less which they lost are taken to pay for running at full output.
    /// </summary>
    public static Recovery Thermostat(double airShare) =>
        new(Control.Thermostat, MixingHours / (1 - airShare), MixingHours / airShare, double.PositiveInfinity);

    /// <summary>
    /// The control never learns that the rooms are cool: they draw a little more from the emitters, for many hours.
    /// </summary>
    public static Recovery HeatingCurve(double emitterHours, double buildingHours)
    {
        var lossHours = Math.Max(buildingHours, ThermalPrior.CautiousHours);
        return new(Control.HeatingCurve, emitterHours, lossHours / EmitterToLoss, lossHours);
    }

    /// <summary>The time constant with which the mass is refilled once the first node is held again.</summary>
    public double TailHours => 1 / (1 / MassHours + 1 / LossHours);

    /// <summary>The share of what the mass then lacks that the appliance makes up.</summary>
    public double TailShare => TailHours / MassHours;

    /// <summary>How long the appliance runs with all its spare power until the first node is back at its temperature.</summary>
    public double RunHours(double loadKw, double pauseHours, double spareKw)
    {
        // A kW for t hours moves the first node in proportion to s t + (1 − s) m (1 − e^(−t/m)), with s its share of the
        // capacity.
        // The pause's and the run's effects cancel where lack + fading e^(−t/m) − s spare t = 0, which Newton's method solves.
        var share = HeldHours / (HeldHours + MassHours);
        var mixingHours = share * MassHours;
        var laggingHours = (1 - share) * mixingHours;
        var lackKwh = share * loadKw * pauseHours - laggingHours * spareKw;
        var fadingKwh = laggingHours * (loadKw * (1 - Math.Exp(-pauseHours / mixingHours)) + spareKw);
        var hours = Math.Max(0, lackKwh / (share * spareKw));
        for (var pass = 0; pass < 4; pass++)
        {
            var leftKwh = fadingKwh * Math.Exp(-hours / mixingHours);
            hours += (lackKwh + leftKwh - share * spareKw * hours) / (leftKwh / mixingHours + share * spareKw);
        }

        return hours;
    }

    private static double EmitterHoursFor(double kwh, Func<double, double> expectedKwh) => Math.Exp(Bisection.Boundary(
        Math.Log(LeastEmitterHours), Math.Log(MostEmitterHours), halvings: 8, log => expectedKwh(Math.Exp(log)) < kwh));

    /// <summary>From how much longer a fitted network takes over its second half kelvin than over its first.</summary>
    private static double AirShareOf(ThermalLoad room, double kw, double outdoorC)
    {
        double first = room.MinutesToDrift(0.5, kw, outdoorC) / 60, both = room.MinutesToDrift(1, kw, outdoorC) / 60;
        static double Lag(double hours) => MixingHours * (1 - Math.Exp(-hours / MixingHours));
        var lag = 2 * Lag(first) - Lag(both);
        return !(both > first) ? AirShare : Math.Clamp(lag / (lag + Math.Max(1e-9, both - 2 * first)), 0.2, 0.8);
    }

    private double FirstHourKwh(in LockResponse seen) =>
        Rebound.Of(this, seen.StepKw, seen.Hours, seen.RunningKw - seen.StepKw).KwhWithin(60);
}
