namespace Hearthflex.Forecasting;

/// <summary>
/// Adds up the response of many homes to their blocks, with its uncertainty. Times are minutes of a <see cref="Horizon"/>.
/// </summary>
internal sealed class FleetResponse(int minutes, Obedience obedience)
{
    // Errors that all homes share, and that therefore do not average out: the day's habits, wind and damp...
    private const double SharedLoadError = 0.055, SharedErrorK = 0.5;

    // ...the part of each home's own level error that comes from the method, and the shape of the rebound.
    private const double SharedPartOfLevelError = 0.3, ReboundShapeError = 0.1, ErrorPerUnseenK = 0.02;

    private readonly MeanResponse _shed = new(minutes, obedience), _rebound = new(minutes, obedience);
    private readonly Polyline _ownVariance = new(minutes), _cyclingVariance = new(minutes);
    private double _shedKwh, _sharedErrorKwh, _weatherErrorKwh, _powerErrorKwh, _cyclingKw2, _smoothedKw2;

    /// <param name="windowHours">The length over which the reduction will be averaged.</param>
    public void Add(FlexibleHome home, double from, double until, double windowHours)
    {
        var (delay, obeys) = (obedience.Delay.TotalMinutes, obedience.SuccessRate);
        _shed.AddShed(home, from, until, 1);
        var rebound = _rebound.AddRebound(home, from, until, 1);
        var faded = until + rebound.PlateauMinutes + rebound.FadeMinutes;

        var hours = (until - from) / 60;
        var loadKw = home.LoadKwh(from + delay, until + delay) / hours;
        var levelError = home.Home.Model.Quality?.LevelError ?? 0.2;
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
        var evenedKw2 = obeys * (Math.Pow(home.BandKwh / windowHours, 2) / 6 + Math.Pow(0.3 * loadKw, 2));
        _smoothedKw2 += Math.Min(cyclingKw2, evenedKw2);

        var forecastErrorK = home.Conditions.LeadHours > 0 ? 1 + home.Conditions.LeadHours / 60 : 0;
        _shedKwh += loadKw * hours;
        _sharedErrorKwh += loadKw * hours * (SharedPartOfLevelError * levelError + ErrorPerUnseenK * home.UnseenK);
        _powerErrorKwh += loadKw * hours * (home.Home.Model.RunningKw is { } running ? running.Spread() / running.Mean : 0);
        _weatherErrorKwh += home.KwPerK * hours * double.Hypot(SharedErrorK, forecastErrorK);
    }

    public ResponseCurve Sum()
    {
        var shedKwh = Math.Max(1e-9, _shedKwh);
        var sharedError = Math.Sqrt(
            SharedLoadError * SharedLoadError + Math.Pow(_sharedErrorKwh / shedKwh, 2) + Math.Pow(_weatherErrorKwh / shedKwh, 2));
        return new ResponseCurve(
            [.. _shed.ChangeKw().Select(kw => -kw)],
            _rebound.ChangeKw(),
            obedience.Delayed(_ownVariance.Values()),
            obedience.Delayed(_cyclingVariance.Values()),
            _cyclingKw2 > 0 ? _smoothedKw2 / _cyclingKw2 : 0,
            sharedError,
            double.Hypot(sharedError, double.Hypot(ReboundShapeError, _powerErrorKwh / shedKwh)));
    }
}
