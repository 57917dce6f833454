namespace Hearthflex;

/// <summary>What a user can give: a flag, a JSON key or a form field. The names are stored, so never rename one.</summary>
internal enum Input
{
    // Files and how to read them.
    Zone,
    Unit,
    Stamp,
    Cumulative,
    PerInterval,
    Home,
    HomeId,
    Dates,
    Decimal,
    Column,
    ColumnName,
    ExportColumn,
    Interval,
    Area,
    Year,
    Direction,

    // Requests.
    Temperature,
    Duration,
    Model,
    Group,
    Id,
    Tariff,
    SetpointChange,
    From,
    To,
    Weekday,
    Weekend,
    Hour,
    HomesFile,
    Activate,
    Kw,
    Portfolio,
    Station,
    StoredWeather,
    Days,
    Out,

    // How the program was started.
    Store,
    Cluster,
    Redis,
    Mqtt,
    MqttCa,
    Steer,
    Demo,
    WeatherUrl,
    VtnUrl,
    VtnClientId,
    VtnPrograms,
}
