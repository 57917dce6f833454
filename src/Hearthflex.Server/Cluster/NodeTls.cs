using System.Security.Cryptography.X509Certificates;

namespace Hearthflex.Server.Cluster;

/// <summary>
/// A node proves itself with <paramref name="Own"/>, and admits those whose certificates lead to the authorities.
/// </summary>
internal sealed record NodeTls(X509Certificate2 Own, X509Certificate2Collection Authorities)
{
    /// <summary>Names are not checked, since nodes know each other by address. So the authority must sign nothing else.</summary>
    public bool Admits(X509Certificate2 other)
    {
        using var chain = new X509Chain();
        chain.ChainPolicy.TrustMode = X509ChainTrustMode.CustomRootTrust;
        chain.ChainPolicy.CustomTrustStore.AddRange(Authorities);
        chain.ChainPolicy.RevocationMode = X509RevocationMode.NoCheck;
        chain.ChainPolicy.DisableCertificateDownloads = true;
        return chain.Build(other);
    }
}
