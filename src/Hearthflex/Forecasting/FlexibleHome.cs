using Hearthflex.Comfort;
using Hearthflex.Homes;
using Hearthflex.Identification;
using Hearthflex.Planning;
using Hearthflex.Series;
using Hearthflex.Thermal;

namespace Hearthflex.Forecasting;

/// <summary>
/// One home as forecasts and plans see it over a horizon: its expected load, its appliance's limits, its thermal network, its
/// contract and device, and how sure all that is. Times are minutes from the horizon's start.
/// </summary>
internal sealed class FlexibleHome
{
    public const int StepMinutes = 15;

    /// <summary>Where no cycles were seen, the appliance answers as one that cycles every two hours at half duty.</summary>
    private const double UsualBandHours = 0.5;

    /// <summary>
    /// An appliance whose runs were not seen may well modulate, and so is given this share of a cycling one's noise.
    /// </summary>
    private const double UnseenCyclingShare = 0.4;

    private readonly ModelledHome _modelled;
    private readonly float[] _loadKw, _comfortMinutes;

    /// <param name="weather">The conditions in the middle of each quarter-hour.</param>
    /// <param name="focus">The quarter-hour that stands for the event.</param>
    public FlexibleHome(
        ModelledHome home, Conditions[] weather, int focus, Flexibility? flexibility, MinuteSpan[]? locks = null)
    {
        Locks = locks ?? [];
        _modelled = home;
        _loadKw = new float[weather.Length];
        _comfortMinutes = new float[weather.Length];
        Conditions = weather[focus];
        DriftK = ComfortContract.DriftK(home.Home, flexibility);
        Fitted = Model.FittedAt(Conditions);
        var fittedLoad = Model.FittedLoadAt(Conditions);
        LoadSource = fittedLoad is null ? Source.Meter : Source.Thermostat;
        OperatingPoint At(in Conditions conditions) => fittedLoad?.At(conditions) ?? Model.MeteredAt(conditions);
        var point = At(Conditions);

        // Beside a thermal model, the meter's limit still counts if it rests on cycles of the same season.
        var usesMeter = Fitted is null
            || (Model.MeteredAt(Conditions) is { PauseHours: not null } seen && seen.IsCooling == Fitted.IsCooling);
        for (var step = 0; step < weather.Length; step++)
        {
            var conditions = weather[step];
            var metered = usesMeter ? Model.MeteredAt(conditions) : default;
            var holdingKw = (Fitted?.At(conditions) ?? metered).ExpectedKw;
            var loadKw = fittedLoad == Fitted ? holdingKw : At(conditions).ExpectedKw;
            _loadKw[step] = (float)(loadKw * Responsiveness * Correction.LoadFactor(conditions) * UnlockedShare(step));

            var byMeter = usesMeter ? ComfortLimit.Minutes(Model.Method, metered, conditions, DriftK) : double.MaxValue;
            var byNetwork = Fitted?.MinutesToDrift(DriftK, Math.Max(loadKw, holdingKw), conditions.TemperatureC);
            _comfortMinutes[step] = (float)Math.Min(byMeter, byNetwork ?? double.MaxValue);
        }

        // A thermostat's home out of its model's season may be in the other one, of which nothing is known.
        if (point.RunningKw == 0 && Model.FittedSeasons.Length > 0)
        {
            Array.Clear(_comfortMinutes);
        }

        (Recovery, RunningKw) = Recovery.Of(this, point, home.EmitterHours);
        BandKwh = point.BandKwh ?? UsualBandHours * point.RunningKw;
        KwPerK = Math.Abs(At(Conditions.Warmer(-1)).ExpectedKw - point.ExpectedKw);
        CyclingShare = point.BandKwh is null ? UnseenCyclingShare : 1;
    }

    public string Id => _modelled.Home.Id;

    public HomeModel Model => _modelled.Model;

    public Correction Correction => _modelled.Correction;

    public ComfortContract Contract => new(_modelled.Home, _modelled.Climate.Zone);

    public Device? Device => _modelled.Home.Device;

    /// <summary>The share of its load that it gives when told: less after frequent use, and none if it never responds.</summary>
    public double Responsiveness => _modelled.LoadFactor;

    /// <summary>Those in the middle of the event.</summary>
    public Conditions Conditions { get; }

    public Source LoadSource { get; }

    /// <summary>The thermostat's model that gives the home's drift in this event; null where its meter's does.</summary>
    public ThermalLoad? Fitted { get; }

    /// <summary>Made when asked for, since a forecast of many homes needs only their times to drift.</summary>
    public ZoneEstimate Zone =>
        Fitted is null ? ZoneEstimate.Of(Model.MeteredAt(Conditions), Conditions) : ZoneEstimate.Of(Fitted);

    /// <summary>How far its rooms may drift.</summary>
    public double DriftK { get; }

    /// <summary>Its standing locks, from a day before the horizon to a day after.</summary>
    public MinuteSpan[] Locks { get; }

    /// <summary>How it makes up for a pause.</summary>
    public Recovery Recovery { get; }

    public double RunningKw { get; }

    /// <summary>The electricity that takes the home across its thermostat's band.</summary>
    public double BandKwh { get; }

    /// <summary>How much the load moves if the weather is a kelvin off.</summary>
    public double KwPerK { get; }

    /// <summary>How much of an on/off appliance's noise to expect.</summary>
    public double CyclingShare { get; }

    /// <summary>How far the temperature lies outside the range that the home's fit has seen.</summary>
    public double UnseenK => Model.Quality is { } seen
        ? Math.Max(0, Math.Max(seen.ColdestC - Conditions.TemperatureC, Conditions.TemperatureC - seen.WarmestC))
        : 0;

    public bool IsExtrapolated => UnseenK > 1;

    /// <summary>The expected load; the first and last quarter-hours hold beyond the horizon.</summary>
    public double LoadKw(double minute) => _loadKw[Step(minute)];

    public double ContractMinutes => Contract.MaxBlock.TotalMinutes;

    /// <summary>The longest block from that minute that comfort, the contract and the home's standing locks allow.</summary>
    public double LongestBlockMinutes(double from) =>
        Locks.Length == 0 ? ComfortableMinutes(from) : Contract.LongestPause([], from, ComfortableMinutes(from), Locks);

    /// <summary>
    /// The longest block from that minute, up to the contract's, that is comfortable in every quarter-hour it touches.
    /// </summary>
    public double ComfortableMinutes(double from)
    {
        var longest = ContractMinutes;
        for (var minute = from; minute < from + longest; minute = NextStep(minute))
        {
            longest = Math.Min(longest, Math.Max(minute - from, _comfortMinutes[Step(minute)]));
        }

        return longest;
    }

    public double LoadKwh(double from, double until)
    {
        var kwh = 0.0;
        for (var minute = from; minute < until; minute = NextStep(minute))
        {
            kwh += LoadKw(minute) * (Math.Min(until, NextStep(minute)) - minute) / 60;
        }

        return kwh;
    }

    /// <summary>
    /// A connected thermostat is moved by the allowed drift. That pauses the appliance as a block would, and starts it again
    /// by itself should the room get there sooner than its model says. A relay can only block.
    /// </summary>
    public Command PauseCommand(Instant from, Instant until) =>
        Fitted is { HasSetpoints: true } && Device is not { IsRelay: true }
        ? new(Id, CommandAction.Setpoint, from, until, (Fitted.IsCooling ? 1 : -1) * Math.Min(DriftK, Command.MostChangeK))
        : new(Id, CommandAction.Block, from, until);

    public static double NextStep(double minute) => (Math.Floor(minute / StepMinutes) + 1) * StepMinutes;

    private double UnlockedShare(int step)
    {
        var minutes = 0.0;
        foreach (var each in Locks)
        {
            minutes += Math.Max(0, Math.Min(each.Until, (step + 1) * StepMinutes) - Math.Max(each.From, step * StepMinutes));
        }

        return Math.Max(0, 1 - minutes / StepMinutes);
    }

    private int Step(double minute) => Math.Clamp((int)(minute / StepMinutes), 0, _loadKw.Length - 1);
}
