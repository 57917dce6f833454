using System.Security.Cryptography.X509Certificates;

namespace Hearthflex.Server.Devices;

/// <param name="Url">mqtt://, or mqtts:// for TLS.</param>
/// <param name="Authorities">Those that may have signed the broker's certificate; null for the system's.</param>
internal sealed record Broker(Uri Url, string? User = null, string? Password = null, X509Certificate2Collection? Authorities = null)
{
    /// <summary>The terms of the program that starts the server, for the log.</summary>
    public Wording HostWording { get; init; } = Wording.Plain;
}
