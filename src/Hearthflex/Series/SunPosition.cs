namespace Hearthflex.Series;

internal static class SunPosition
{
    /// <summary>
    /// The sine of the sun's elevation, negative at night. Declination and equation of time are Spencer's
    /// (1971) series, cut to about half a degree. Latitude is degrees north, longitude degrees east.
    /// </summary>
    public static double SineOfElevation(Instant time, double latitude, double longitude)
    {
        var days = time.ToUnixTimeSeconds() / 86400.0;
        var yearAngle = Math.Tau * days / 365.2422;
        var (sin, cos) = Math.SinCos(yearAngle);
        var (sin2, cos2) = Math.SinCos(2 * yearAngle);
        var declination = 0.006918 - 0.399912 * cos + 0.070257 * sin - 0.006758 * cos2 + 0.000907 * sin2;
        var equationOfTime = 0.001868 * cos - 0.032077 * sin - 0.014615 * cos2 - 0.040849 * sin2;
        var hourAngle = Math.Tau * (days - Math.Floor(days) - 0.5) + double.DegreesToRadians(longitude) + equationOfTime;
        var (sinLatitude, cosLatitude) = Math.SinCos(double.DegreesToRadians(latitude));
        return sinLatitude * Math.Sin(declination) + cosLatitude * Math.Cos(declination) * Math.Cos(hourAngle);
    }

    /// <summary>Global horizontal irradiance under a clear sky, by Haurwitz's (1945) model.</summary>
    public static double ClearSkyWM2(Instant time, double latitude, double longitude)
    {
        var sine = SineOfElevation(time, latitude, longitude);
        return sine > 0 ? 1098 * sine * Math.Exp(-0.059 / sine) : 0;
    }
}
