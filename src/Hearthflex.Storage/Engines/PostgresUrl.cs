using System.Text.RegularExpressions;
using Npgsql;

namespace Hearthflex.Storage.Engines;

/// <summary>
/// Reads postgres://user:password@host:port/database?sslmode=… No message quotes the URL, which may hold a password.
/// </summary>
internal static partial class PostgresUrl
{
    public static NpgsqlConnectionStringBuilder Parse(string url)
    {
        // An @ after the host means that a password with a / or ? in it was taken for the host and database.
        if (!Uri.TryCreate(url, UriKind.Absolute, out var uri) || uri.Scheme is not ("postgres" or "postgresql")
            || uri.Host == "" || uri.Port == 0 || uri.Fragment != "" || uri.PathAndQuery.Contains('@')
            || uri.AbsolutePath.Split('/') is not ["", { Length: > 0 } database])
        {
            throw new InputException(
                "The store's URL must read postgres://USER@HOST:PORT/DATABASE. Give a password in PGPASSWORD, or after USER and "
                + "a colon with its special characters percent-encoded.");
        }

        var user = uri.UserInfo.Split(':', 2);
        var settings = new NpgsqlConnectionStringBuilder
        {
            Host = uri.IdnHost,
            Port = uri.Port < 0 ? 5432 : uri.Port,
            Database = Uri.UnescapeDataString(database),
            Username = user[0] == "" ? null : Uri.UnescapeDataString(user[0]),
            Password = user is [_, { Length: > 0 } password] ? Uri.UnescapeDataString(password) : null,
        };
        foreach (var option in uri.Query.TrimStart('?').Split('&', StringSplitOptions.RemoveEmptyEntries))
        {
            var parts = option.Split('=', 2);
            Apply(settings, parts[0], Uri.UnescapeDataString(parts.ElementAtOrDefault(1) ?? ""));
        }

        return settings;
    }

    public static string NameOf(NpgsqlConnectionStringBuilder settings)
    {
        var user = settings.Username is { } name ? $"{Uri.EscapeDataString(name)}@" : "";
        var host = settings.Host!.Contains(':') ? $"[{settings.Host}]" : settings.Host;
        return $"postgres://{user}{host}:{settings.Port}/{Uri.EscapeDataString(settings.Database!)}";
    }

    /// <summary>Any text, such as a complaint about a command line, without the passwords of the URLs in it.</summary>
    public static string WithoutPasswords(string text) => Passwords().Replace(text, "");

    private static void Apply(NpgsqlConnectionStringBuilder settings, string option, string value)
    {
        switch (option)
        {
            case "sslmode":
                settings.SslMode = value switch
                {
                    "disable" => SslMode.Disable,
                    "allow" => SslMode.Allow,
                    "prefer" => SslMode.Prefer,
                    "require" => SslMode.Require,
                    "verify-ca" => SslMode.VerifyCA,
                    "verify-full" => SslMode.VerifyFull,
                    _ => throw new InputException(
                        "The store's sslmode must be disable, allow, prefer, require, verify-ca or verify-full."),
                };
                break;
            case "sslrootcert":
                settings.RootCertificate = value;
                break;
            case "sslcert":
                settings.SslCertificate = value;
                break;
            case "sslkey":
                settings.SslKey = value;
                break;
            default:
                throw new InputException(
                    "The store's URL takes only the options sslmode, sslrootcert, sslcert and sslkey. Remove the others.");
        }
    }

    [GeneratedRegex(@"(?<=:/+[^\s:/]*):\S*(?=@)|(?<=:/\S*[?&]password=)[^\s&']*")]
    private static partial Regex Passwords();
}
