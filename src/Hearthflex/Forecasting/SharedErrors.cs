namespace Hearthflex.Forecasting;

/// <summary>The errors that all homes of a forecast share, and that therefore do not average out.</summary>
internal sealed class SharedErrors
{
    /// <summary>The relative error of a home's load where its fit gives none.</summary>
    public const double UsualLevelError = 0.2;

    // The day's habits, and its wind and damp as kelvins.
    private const double LoadError = 0.055, WeatherErrorK = 0.5;

    // The part of each home's own level error that comes from the method: the totals of measured homes are about half as far
    // off as one of them. And what each kelvin beyond a home's data adds.
    private const double SharedPartOfLevelError = 0.5, ErrorPerUnseenK = 0.02;

    private const double ReboundShapeError = 0.1;

    // A weather forecast is a kelvin off at once, and another after so many hours.
    private const double LeadHoursPerK = 60;

    private double _loadKwh, _levelErrorKwh, _weatherErrorKwh, _powerErrorKwh;

    /// <summary>The relative standard error of the reduction.</summary>
    public double Shed => double.Hypot(LoadError, double.Hypot(Relative(_levelErrorKwh), Relative(_weatherErrorKwh)));

    /// <summary>The relative standard error of the rebound.</summary>
    public double Rebound => double.Hypot(Shed, double.Hypot(ReboundShapeError, Relative(_powerErrorKwh)));

    /// <summary>Counts one home by the energy it would use while commanded.</summary>
    /// <param name="kwhPerK">How much that moves if the weather is a kelvin off.</param>
    /// <param name="leadHours">How far ahead its weather was forecast; 0 if it was observed.</param>
    /// <param name="powerError">The relative error of its running power.</param>
    public void Add(double loadKwh, double kwhPerK, double leadHours, double unseenK, double levelError, double powerError)
    {
        var forecastErrorK = leadHours > 0 ? 1 + leadHours / LeadHoursPerK : 0;
        _loadKwh += loadKwh;
        _levelErrorKwh += loadKwh * (SharedPartOfLevelError * levelError + ErrorPerUnseenK * unseenK);
        _powerErrorKwh += loadKwh * powerError;
        _weatherErrorKwh += kwhPerK * double.Hypot(WeatherErrorK, forecastErrorK);
    }

    public void Add(SharedErrors other)
    {
        _loadKwh += other._loadKwh;
        _levelErrorKwh += other._levelErrorKwh;
        _powerErrorKwh += other._powerErrorKwh;
        _weatherErrorKwh += other._weatherErrorKwh;
    }

    private double Relative(double errorKwh) => errorKwh / Math.Max(1e-9, _loadKwh);
}
