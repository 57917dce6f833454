namespace Hearthflex.Server.Hosting;

internal sealed record ServerOptions
{
    /// <summary>Separated by semicolons.</summary>
    public string Urls { get; init; } = "http://127.0.0.1:5080";

    /// <summary>The terms of the program that starts the server, for the log and for what only a new start can mend.</summary>
    public Wording HostWording { get; init; } = Wording.Plain;

    public ServerClock Clock { get; init; } = new();

    /// <summary>Goes through every event as usual, but sends nothing.</summary>
    public bool IsDryRun { get; init; }

    /// <summary>Whether the homes are simulated, which every page then says.</summary>
    public bool IsDemo { get; init; }

    /// <summary>Whether other servers share the store.</summary>
    public bool IsClustered { get; init; }

    /// <summary>Meter files that appear here are imported.</summary>
    public string? WatchedFolder { get; init; }

    /// <summary>A forecast endpoint that answers as Open-Meteo's does. There is no default.</summary>
    public Uri? WeatherUrl { get; init; }

    /// <summary>Where space is reserved for the stops that the store cannot take. Without one they are kept in memory.</summary>
    public string? StopsFile { get; init; }

    public long MostUploadBytes { get; init; } = 256 << 20;

    public int RequestsPerMinute { get; init; } = 1200;

    /// <summary>Whether logs go to standard error.</summary>
    public bool Logs { get; init; } = true;

    /// <summary>The homes that follow the broadcast signal, if they are known.</summary>
    public string? SteeredGroup { get; init; }
}
