namespace Hearthflex.Forecasting;

/// <summary>Adds up the response of many homes to their blocks, with its uncertainty. Times are minutes of an <see cref="Outlook"/>.</summary>
internal sealed class FleetResponse(int minutes, Obedience obedience)
{
    // Errors that all homes share, and that therefore do not average out: the day's habits, wind and damp...
    private const double SharedLoadError = 0.04, SharedErrorK = 0.5;

    // ...the part of each home's own level error that comes from the method, and the shape of the rebound.
    private const double SharedPartOfLevelError = 0.3, ReboundShapeError = 0.1, ErrorPerUnseenK = 0.02;

    private readonly Polyline _shed = new(minutes), _rebound = new(minutes), _ownVariance = new(minutes), _cyclingVariance = new(minutes);
    private double _shedKwh, _sharedErrorKwh, _weatherErrorKwh, _powerErrorKwh, _cyclingKw2, _smoothedKw2;

    /// <param name="windowHours">The length over which the reduction will be averaged.</param>
    public void Add(HomeOutlook home, double from, double until, double windowHours)
    {
        // Commands take effect late, so it is the load a little later that is shed.
        var delay = obedience.Delay.TotalMinutes;
        var obeys = obedience.SuccessRate;
        for (var minute = from + delay; minute < until + delay; minute = HomeOutlook.NextStep(minute))
        {
            _shed.AddLevel(minute - delay, Math.Min(until + delay, HomeOutlook.NextStep(minute)) - delay, obeys * home.LoadKw(minute));
        }

        var rebound = Rebound.After(home, from + delay, until + delay);
        var faded = until + rebound.PlateauMinutes + rebound.FadeMinutes;
        _rebound.AddLevel(until, minutes, obeys * rebound.PeakKw);
        _rebound.AddRamp(until + rebound.PlateauMinutes, rebound.FadeMinutes, -obeys * rebound.PeakKw);
        _rebound.AddRamp(faded, rebound.DipMinutes / 2, -obeys * rebound.DipKw);
        _rebound.AddRamp(faded + rebound.DipMinutes / 2, rebound.DipMinutes / 2, obeys * rebound.DipKw);

        var hours = (until - from) / 60;
        var loadKw = home.LoadKwh(from + delay, until + delay) / hours;
        var levelError = home.Home.Model.Quality?.LevelError ?? 0.2;
        var ownShare = obeys * (1 - obeys) + Math.Pow(obeys * levelError, 2);
        _ownVariance.AddLevel(from, until, ownShare * loadKw * loadKw);
        _ownVariance.AddLevel(until, until + rebound.PlateauMinutes + rebound.FadeMinutes / 2, ownShare * rebound.PeakKw * rebound.PeakKw);

        // The home would have been on or off, not at its mean. Once it cycles again it is out of step, which doubles this.
        var cyclingKw2 = obeys * loadKw * Math.Max(0, home.RunningKw - loadKw);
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
        var sharedError = Math.Sqrt(SharedLoadError * SharedLoadError + Math.Pow(_sharedErrorKwh / shedKwh, 2) + Math.Pow(_weatherErrorKwh / shedKwh, 2));
        return new ResponseCurve(
            Delayed(_shed),
            Delayed(_rebound),
            Delayed(_ownVariance),
            Delayed(_cyclingVariance),
            _cyclingKw2 > 0 ? _smoothedKw2 / _cyclingKw2 : 0,
            sharedError,
            double.Hypot(sharedError, double.Hypot(ReboundShapeError, _powerErrorKwh / shedKwh)));
    }

    /// <summary>Spreads each minute evenly over the range of delays.</summary>
    private double[] Delayed(Polyline line)
    {
        double least = 0.4 * obedience.Delay.TotalMinutes, most = 1.6 * obedience.Delay.TotalMinutes;
        const int Parts = 12;
        var values = line.Values();
        var delayed = new double[minutes];
        for (var part = 0; part < Parts; part++)
        {
            var delay = double.Lerp(least, most, (part + 0.5) / Parts);
            for (var i = (int)delay; i < minutes; i++)
            {
                var source = i - (int)delay;
                delayed[i] += double.Lerp(values[source], source > 0 ? values[source - 1] : 0, delay % 1) / Parts;
            }
        }

        return delayed;
    }
}
