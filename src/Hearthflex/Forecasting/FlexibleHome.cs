using Hearthflex.Comfort;
using Hearthflex.Homes;
using Hearthflex.Series;
using Hearthflex.Thermal;

namespace Hearthflex.Forecasting;

/// <summary>What one home would do over the coming quarter-hours if left alone. Times are minutes from the horizon's start.</summary>
internal sealed class FlexibleHome
{
    public const int StepMinutes = 15;

    /// <summary>Where no cycles were seen, the appliance is taken to answer as one that cycles every two hours at half duty.</summary>
    private const double UsualBandHours = 0.5;

    private readonly float[] _loadKw, _comfortMinutes;

    /// <param name="weather">The conditions in the middle of each quarter-hour.</param>
    /// <param name="focus">The quarter-hour that stands for the event.</param>
    public FlexibleHome(ModelledHome home, Conditions[] weather, int focus, Flexibility? flexibility)
    {
        Home = home;
        Contract = new ComfortContract(home.Home, home.Climate.Zone);
        (_loadKw, _comfortMinutes) = (new float[weather.Length], new float[weather.Length]);
        var driftK = ComfortContract.DriftK(home.Home, flexibility);
        Conditions = weather[focus];
        DriftK = driftK;
        Room = home.Model.RoomAt(Conditions);
        var loadRoom = home.Model.LoadRoomAt(Conditions);
        OperatingPoint At(in Conditions conditions) => loadRoom?.At(conditions) ?? home.Model.MeteredAt(conditions);
        var point = At(Conditions);

        // Beside a thermal model, the meter's limit still counts if it rests on cycles of the same season.
        var usesMeter = Room is null
            || (home.Model.MeteredAt(Conditions) is { PauseHours: not null } seen && seen.IsCooling == Room.IsCooling);
        for (var step = 0; step < weather.Length; step++)
        {
            var metered = usesMeter ? home.Model.MeteredAt(weather[step]) : default;
            var then = Room?.At(weather[step]) ?? metered;
            var loadKw = loadRoom == Room ? then.ExpectedKw : At(weather[step]).ExpectedKw;
            _loadKw[step] = (float)(loadKw * home.LoadFactor * home.Correction.LoadFactor(weather[step]));
            _comfortMinutes[step] = (float)Math.Min(
                usesMeter ? ComfortLimit.Minutes(home.Model.Method, metered, weather[step], driftK) : double.MaxValue,
                Room?.MinutesToDrift(driftK, Math.Max(loadKw, then.ExpectedKw), weather[step].TemperatureC) ?? double.MaxValue);
        }

        // A thermostat's home out of its model's season may be in the other one, of which nothing is known.
        if (point.RunningKw == 0 && home.Model.Rooms.Length > 0)
        {
            Array.Clear(_comfortMinutes);
        }

        RunningKw = point.RunningKw;
        BandKwh = point.BandKwh ?? UsualBandHours * RunningKw;
        KwPerK = Math.Abs(At(Conditions.Warmer(-1)).ExpectedKw - point.ExpectedKw);
        CyclingShare = point.BandKwh is null ? 0.4 : 1;
    }

    public ModelledHome Home { get; }

    public ComfortContract Contract { get; }

    public string Id => Home.Home.Id;

    public Conditions Conditions { get; }

    /// <summary>
    /// The thermal model that gives the home's drift in this event, and as a rule its load; null where its meter's does.
    /// </summary>
    public ThermalLoad? Room { get; }

    /// <summary>How far its rooms may drift.</summary>
    public double DriftK { get; }

    public double RunningKw { get; }

    /// <summary>The electricity that takes the home across its thermostat's band.</summary>
    public double BandKwh { get; }

    /// <summary>How much the load moves if the weather is a kelvin off.</summary>
    public double KwPerK { get; }

    /// <summary>How much of an on/off appliance's noise to expect. One whose runs were not seen may well modulate.</summary>
    public double CyclingShare { get; }

    /// <summary>How far the temperature lies outside the range that the home's fit has seen.</summary>
    public double UnseenK => Home.Model.Quality is { } seen
        ? Math.Max(0, Math.Max(seen.ColdestC - Conditions.TemperatureC, Conditions.TemperatureC - seen.WarmestC))
        : 0;

    public bool IsExtrapolated => UnseenK > 1;

    /// <summary>The expected load; the first and last quarter-hours hold beyond the horizon.</summary>
    public double LoadKw(double minute) => _loadKw[Step(minute)];

    public double ContractMinutes => Contract.MaxBlock.TotalMinutes;

    /// <summary>
    /// The longest block from that minute, within the contract, that is comfortable in every quarter-hour it touches.
    /// </summary>
    public double LongestBlockMinutes(double from)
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

    public static double NextStep(double minute) => (Math.Floor(minute / StepMinutes) + 1) * StepMinutes;

    private int Step(double minute) => Math.Clamp((int)(minute / StepMinutes), 0, _loadKw.Length - 1);
}
