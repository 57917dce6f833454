using Hearthflex.Identification;

namespace Hearthflex.Thermal;

/// <summary>A room under an on/off thermostat. A plain value: copy it to try two futures.</summary>
internal struct Thermostat(ThermalSeason season, ThermalNetwork network, double bandK, ThermalState state, bool isOn)
{
    private ThermalState _state = state;
    private bool _isOn = isOn;

    /// <summary>Which way the room drifts while the appliance rests: +1 for cooling, −1 for heating.</summary>
    public readonly int Sign => season.Season == Season.Cooling ? 1 : -1;

    public readonly double IndoorC => _state.AirC;

    /// <summary>
    /// Moves on by a step and gives its mean power. An air conditioner starts at the upper bound and stops at the lower;
    /// Kara et al. (2014), section 4, has these swapped. It switches within the step, where the room crosses the bound.
    /// </summary>
    public double Step(double setpointC, in StepWeather weather)
    {
        var zone = season.Coefficients;
        var boundK = bandK / 2;
        var ratedKw = season.Rated.At(weather.OutdoorC);
        var runningKw = ratedKw * zone.RelativeCop(weather.OutdoorC);
        var needK = Sign * (IndoorC - setpointC);
        _isOn = _isOn ? needK > -boundK : needK >= boundK;

        // The step is taken at rest, and the power is added once the duty is known.
        network.Step(ref _state, 0, zone.DisturbanceAt(weather.OutdoorC, weather.SunKwM2, weather.Hour));
        var nextNeedK = Sign * (IndoorC + (_isOn ? network.B[0] * runningKw : 0) - setpointC);
        var duty = _isOn ? 1.0 : 0;
        if (_isOn ? nextNeedK < -boundK : nextNeedK > boundK)
        {
            duty = _isOn ? (needK + boundK) / (needK - nextNeedK) : (nextNeedK - boundK) / (nextNeedK - needK);
            _isOn = !_isOn;
        }

        if (duty != 0)
        {
            network.AddPower(ref _state, duty * runningKw);
        }

        return duty * ratedKw;
    }
}
