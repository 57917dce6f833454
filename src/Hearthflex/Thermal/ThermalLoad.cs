using Hearthflex.Homes;
using Hearthflex.Identification;
using Hearthflex.Series;

namespace Hearthflex.Thermal;

/// <summary>One season of a thermal model as forecasts and plans see any home: a load, and a time to drift.</summary>
internal sealed class ThermalLoad
{
    /// <summary>Six hours, which no block exceeds.</summary>
    private const int Steps = 6 * Telemetry.StepsPerHour;

    private readonly ThermalSeason _season;
    private readonly double _perKw, _bandKwh;

    // The room is linear, so this one response gives the drift at any load: kelvin per kW withheld, after each step.
    private readonly float[] _driftKPerKw = new float[Steps + 1];

    public ThermalLoad(ThermalSeason season)
    {
        _season = season;
        _perKw = season.Room.Power.Sum();
        var room = season.Room with { Gain = [0], CopPerK = 0 };
        var state = default(RoomState);
        for (var step = 1; step <= Steps; step++)
        {
            room.Step(ref state, 1, 0, 0, 0);
            _driftKPerKw[step] = (float)Math.Max(_driftKPerKw[step - 1], Math.Abs(state.IndoorC));
        }

        var halfKw = season.Rated.Kw / 2;
        _bandKwh = halfKw * Minutes(season.DeadBandK / halfKw) / 60;
    }

    public bool IsCooling => _season.Season == Season.Cooling;

    public bool Modulates => _season.Rated.Modulates;

    /// <summary>The log shows a setpoint, which a command can then move.</summary>
    public bool HasSetpoints => _season.HasSetpoints;

    /// <summary>The load that holds the usual setpoint of that hour.</summary>
    public OperatingPoint At(in Conditions conditions)
    {
        var (room, outdoorC) = (_season.Room, conditions.TemperatureC);
        var drift = room.Loss * (outdoorC - _season.SetpointC(conditions.Hour, conditions.IsWeekend))
            + room.Sun * conditions.SunKwM2 + room.StoredSun * conditions.LastHoursSunKwM2 + room.Gain[conditions.Hour];
        var ratedKw = _season.Rated.At(outdoorC);
        var kw = Math.Min(ratedKw, Math.Max(0, -drift / (_perKw * room.RelativeCop(outdoorC))));
        return new OperatingPoint(kw, ratedKw, null, _bandKwh, IsCooling);
    }

    /// <summary>How long the room takes to drift that far once this load is withheld; six hours at most.</summary>
    public double MinutesToDrift(double driftK, double loadKw, double outdoorC) =>
        driftK > 0 ? Minutes(driftK / (loadKw * _season.Room.RelativeCop(outdoorC))) : 0;

    private double Minutes(double driftKPerKw)
    {
        var found = Array.BinarySearch(_driftKPerKw, (float)driftKPerKw);
        var after = found < 0 ? ~found : found;
        return Room.StepMinutes * (after is 0 or > Steps
            ? Math.Min(after, Steps)
            : after - (_driftKPerKw[after] - driftKPerKw) / Math.Max(1e-9, _driftKPerKw[after] - _driftKPerKw[after - 1]));
    }
}
