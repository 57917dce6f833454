using Hearthflex.Identification;

namespace Hearthflex.Thermal;

/// <summary>A room under an on/off thermostat. A plain value: copy it to try two futures.</summary>
internal struct Thermostat(ThermalSeason season, double bandK, RoomState state, bool isOn)
{
    private RoomState _state = state;
    private bool _isOn = isOn;

    /// <summary>Which way the room drifts while the appliance rests: +1 for cooling, −1 for heating.</summary>
    public readonly int Sign => season.Season == Season.Cooling ? 1 : -1;

    public readonly double IndoorC => _state.IndoorC;

    /// <summary>
    /// Moves on by a step and gives its mean power. An air conditioner starts at the upper bound and stops at the lower;
    /// section 4 of Kara et al. (2014) has these swapped. It switches within the step, where the room crosses the bound.
    /// </summary>
    public double Step(double setpointC, in StepWeather weather)
    {
        var room = season.Room;
        var bound = bandK / 2;
        var ratedKw = season.Rated.At(weather.OutdoorC);
        var restingC = room.Next(_state, 0, weather.OutdoorC, weather.SunKwM2, weather.Hour);
        var runningK = room.Power[0] * ratedKw * room.RelativeCop(weather.OutdoorC);
        var need = Sign * (IndoorC - setpointC);
        _isOn = _isOn ? need > -bound : need >= bound;

        var nextNeed = Sign * (restingC + (_isOn ? runningK : 0) - setpointC);
        var duty = _isOn ? 1.0 : 0;
        if (_isOn ? nextNeed < -bound : nextNeed > bound)
        {
            duty = _isOn ? (need + bound) / (need - nextNeed) : (nextNeed - bound) / (nextNeed - need);
            _isOn = !_isOn;
        }

        room.Advance(ref _state, restingC + duty * runningK, duty * ratedKw, weather.OutdoorC, weather.SunKwM2);
        return duty * ratedKw;
    }
}
