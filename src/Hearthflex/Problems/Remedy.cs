namespace Hearthflex;

/// <summary>What a user can do: a command, a route or a button. The names are stored, so never rename one.</summary>
internal enum Remedy
{
    Import,
    ImportMeter,
    ImportWeather,
    ImportThermostat,
    ImportHomes,
    Identify,
    FitThermal,
    VerifyAll,
    Learn,
    Backtest,
    ListEvents,
    ListHomes,
    SimulateBuildings,
    ListKeys,
    CreateKey,
    CreateAdminKey,
    CopyStore,
    CheckStore,
}
