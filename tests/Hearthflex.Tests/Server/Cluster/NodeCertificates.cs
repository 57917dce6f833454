using System.Security.Cryptography;
using System.Security.Cryptography.X509Certificates;

namespace Hearthflex.Tests.Server.Cluster;

internal static class NodeCertificates
{
    /// <returns>The files of a node's certificate with its key, and of the new authority that signed it.</returns>
    public static (string Certificate, string Authority) Write(Scratch files, string name)
    {
        using ECDsa authorityKey = ECDsa.Create(ECCurve.NamedCurves.nistP256), nodeKey =
            ECDsa.Create(ECCurve.NamedCurves.nistP256);
        var (from, until) = (DateTimeOffset.UtcNow.AddDays(-1), DateTimeOffset.UtcNow.AddDays(1));
        var request = new CertificateRequest("CN=authority", authorityKey, HashAlgorithmName.SHA256);
        request.CertificateExtensions.Add(X509BasicConstraintsExtension.CreateForCertificateAuthority());
        using var authority = request.CreateSelfSigned(from, until);
        using var node = new CertificateRequest("CN=node", nodeKey, HashAlgorithmName.SHA256).Create(authority, from, until, [1]);
        File.WriteAllText(files.PathOf($"{name}.pem"), $"{node.ExportCertificatePem()}\n{nodeKey.ExportPkcs8PrivateKeyPem()}");
        File.WriteAllText(files.PathOf($"{name}-ca.pem"), authority.ExportCertificatePem());
        return (files.PathOf($"{name}.pem"), files.PathOf($"{name}-ca.pem"));
    }
}
