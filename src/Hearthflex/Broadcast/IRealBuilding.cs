namespace Hearthflex.Broadcast;

internal readonly record struct BuildingMeasurement(double IndoorC, double OutdoorC, double PowerKw);

/// <summary>A real building in the loop.</summary>
internal interface IRealBuilding
{
    /// <summary>
    /// Called every five minutes, with the offset that the signal asks of it. Null while there is no measurement.
    /// </summary>
    BuildingMeasurement? Measure(double offsetK);
}
