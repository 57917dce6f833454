using System.Security.Cryptography;
using System.Security.Cryptography.X509Certificates;

namespace Hearthflex.Cli.Options;

/// <summary>Reads the certificates that options name.</summary>
internal static class PemFile
{
    public static X509Certificate2Collection Authorities(string file, string option)
    {
        var certificates = new X509Certificate2Collection();
        var problem = $"No certificate can be read from '{file}'. Give {option} a PEM file.";
        try
        {
            certificates.ImportFromPemFile(file);
        }
        catch (Exception fault) when (IsUnreadable(fault))
        {
            throw new InputException(problem, fault);
        }

        return certificates.Count > 0 ? certificates : throw new InputException(problem);
    }

    public static X509Certificate2 WithKey(string file, string option)
    {
        try
        {
            // Windows cannot use a key for TLS as it comes from PEM.
            using var read = X509Certificate2.CreateFromPemFile(file);
            return X509CertificateLoader.LoadPkcs12(read.Export(X509ContentType.Pkcs12), null);
        }
        catch (Exception fault) when (IsUnreadable(fault))
        {
            throw new InputException(
                $"No certificate with its key can be read from '{file}'. Give {option} a PEM file with both.", fault);
        }
    }

    private static bool IsUnreadable(Exception fault) =>
        fault is IOException or UnauthorizedAccessException or CryptographicException or ArgumentException;
}
