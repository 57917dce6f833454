using Hearthflex.Identification;

namespace Hearthflex.Thermal;

/// <summary>Reads a room's coefficients as physical quantities.</summary>
internal static class Physics
{
    /// <summary>The four of <see cref="ThermalParameters"/>, in its order.</summary>
    public static double[] Of(Room room, Season season)
    {
        var perKw = room.Power.Sum() * (season == Season.Heating ? 1 : -1);

        // Summing the model over a move from one steady temperature to another leaves this much stored heat.
        var stored = 1 + room.Lags.Select((lag, i) => lag * (i + 1)).Sum() + room.Masses.Sum(mass => mass.Coupling / mass.Rate);
        return [room.Loss / perKw, room.Gain.Average() / perKw, (room.Sun + room.StoredSun) / perKw, stored * Room.StepHours / perKw];
    }

    /// <summary>Why the room makes no physical sense; null if it does.</summary>
    public static string? Objection(Room room, Season season)
    {
        if (!(room.Power.Sum() * (season == Season.Heating ? 1 : -1) > 1e-4))
        {
            return $"the room does not get {(season == Season.Heating ? "warmer" : "cooler")} when the appliance runs; "
                + "check the log's mode, and that power and temperature are of the same home and clock";
        }

        if (!(room.Loss > 0))
        {
            return "the room does not follow the outdoor temperature; check the home's weather station";
        }

        var (disturbed, calm) = (room.Steady(20, 20, 0, 0), room.Steady(20, 20, 0, 0));
        disturbed.IndoorC++;
        for (var i = 0; i < 2 * Track.StepsPerDay; i++)
        {
            room.Step(ref disturbed, 0, 20, 0, 0);
            room.Step(ref calm, 0, 20, 0, 0);
        }

        return Math.Abs(disturbed.IndoorC - calm.IndoorC) < 1 ? null : "the fitted room never settles after a disturbance; import a longer log";
    }
}
