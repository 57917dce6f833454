namespace Hearthflex.Workflows.Importing;

internal enum DataKind
{
    Meter,
    Weather,
    Thermostat,
    Homes,
    Events,
    Prices,
    Holidays,
}
