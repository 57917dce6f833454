namespace Hearthflex.Forecasting;

/// <summary>
/// Adds up the response of many homes to their blocks, with its uncertainty. Times are minutes of a <see cref="Horizon"/>.
/// </summary>
internal sealed class FleetResponse(int minutes, Obedience obedience)
{
    private readonly SharedErrors _errors = new();
    private readonly MeanResponse _shed = new(minutes, obedience), _rebound = new(minutes, obedience);
    private readonly Polyline _ownVariance = new(minutes), _cyclingVariance = new(minutes);
    private double _cyclingKw2, _smoothedKw2;

    /// <param name="windowHours">The length over which the reduction will be averaged.</param>
    public void Add(FlexibleHome home, double from, double until, double windowHours)
    {
        var delay = obedience.Delay.TotalMinutes;
        var obeys = obedience.SuccessRate;
        _shed.AddShed(home, from, until, 1);
        var rebound = _rebound.AddRebound(home, from, until, 1);
        var faded = until + rebound.PlateauMinutes + rebound.FadeMinutes;

        var hours = (until - from) / 60;
        var loadKw = home.LoadKwh(from + delay, until + delay) / hours;
        var levelError = home.Model.Quality?.LevelError ?? SharedErrors.UsualLevelError;
        var ownShare = obeys * (1 - obeys) + Math.Pow(obeys * levelError, 2);
        _ownVariance.AddLevel(from, until, ownShare * loadKw * loadKw);
        _ownVariance.AddLevel(
            until, until + rebound.PlateauMinutes + rebound.FadeMinutes / 2, ownShare * rebound.PeakKw * rebound.PeakKw);

        // The home would have been on or off, not at its mean. Once it cycles again it is out of step, which doubles this.
        var cyclingKw2 = home.CyclingShare * obeys * loadKw * Math.Max(0, home.RunningKw - loadKw);
        _cyclingVariance.AddLevel(from, minutes, cyclingKw2);
        _cyclingVariance.AddLevel(faded, minutes, cyclingKw2);
        _cyclingKw2 += cyclingKw2;

        // Over a longer time the thermostat evens that out, to the difference of two places in its band.
        // Hot water and open windows add half the load again where the appliance switches, and less where it modulates.
        var evenedKw2 = obeys * (Math.Pow(home.BandKwh / windowHours, 2) / 6 + home.CyclingShare * Math.Pow(0.5 * loadKw, 2));
        _smoothedKw2 += Math.Min(cyclingKw2, evenedKw2);

        var powerError = home.Model.RunningKw is { } running ? running.Spread() / running.Mean : 0;
        _errors.Add(loadKw * hours, home.KwPerK * hours, home.Conditions.LeadHours, home.UnseenK, levelError, powerError);
    }

    public ResponseCurve Sum() => new(
        [.. _shed.ChangeKw().Select(kw => -kw)],
        _rebound.ChangeKw(),
        obedience.Delayed(_ownVariance.Values()),
        obedience.Delayed(_cyclingVariance.Values()),
        _cyclingKw2 > 0 ? _smoothedKw2 / _cyclingKw2 : 0,
        _errors.Shed,
        _errors.Rebound);
}
