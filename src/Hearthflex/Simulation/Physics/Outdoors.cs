namespace Hearthflex.Simulation.Physics;

/// <summary>The weather of one minute, as homes feel it.</summary>
/// <param name="DayMeanC">The temperature smoothed over about a day, by which controls tell the season.</param>
/// <param name="Draught">The factor by which wind changes the loss through windows and draughts.</param>
internal readonly record struct Outdoors(float TemperatureC, float DayMeanC, float WallSunKwM2, float RoofSunKwM2, float Draught)
{
    /// <summary>How fast an outdoor coil ices up, from 0 to 1: most near freezing, less in colder and so drier air.</summary>
    public float Frosting => Math.Clamp(Math.Min((7 - TemperatureC) / 5, Math.Max(0.3f, 1 + (TemperatureC + 2) / 12)), 0, 1);
}
