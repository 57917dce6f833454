using System.Security.Authentication;
using Npgsql;

namespace Hearthflex.Storage.Engines;

internal static class PostgresErrors
{
    /// <summary>
    /// The cause and the remedy; null for a fault of ours. The codes are those of appendix A of PostgreSQL's manual.
    /// </summary>
    public static Problem? Advice(NpgsqlException error, string store)
    {
        if (error is not PostgresException { SqlState: var code, MessageText: var said })
        {
            // Npgsql has no code for what goes wrong before the server answers, only words.
            var cause = error.GetBaseException().Message.TrimEnd('.');
            return error switch
            {
                _ when error.Message.Contains("password", StringComparison.OrdinalIgnoreCase) => Password(store),
                _ when error.InnerException is AuthenticationException
                    || error.Message.Contains("SSL", StringComparison.Ordinal) =>
                    $"There is no secure connection to the store '{store}': {cause}. "
                    + $"Check the server's certificate, and the URL's sslmode and sslrootcert.",
                _ => Unreachable(store, cause),
            };
        }

        return code switch
        {
            "28P01" => Password(store),
            "28000" => $"PostgreSQL does not admit you to '{store}': {said}. Check the user's name and the server's pg_hba.conf.",
            "3D000" =>
                (Problem)$"The database of the store '{store}' does not exist. Make it with 'createdb', or give another {Input.Store}.",
            "42501" or "3F000" => $"Rights are missing in the store '{store}': {said}. Make the user the owner of the database.",
            "25006" => (Problem)$"The store '{store}' is read-only. Give {Input.Store} the primary server, not a standby.",
            "53100" => $"The disk that holds the store '{store}' is full. Free some space and try again.",
            "53300" =>
                $"The server of the store '{store}' has no connection free. Raise its max_connections, or stop other clients.",
            "22P05" => $"The store '{store}' cannot hold this text: {said}. Use a database with the encoding UTF8.",
            "54000" => $"A value is too large for the store '{store}': {said}. Use shorter ids.",
            "XX001" or "XX002" => $"The store '{store}' is damaged: {said}. Restore a backup.",
            "25P03" or ['0', '8', ..] or ['5', '7', ..] => Unreachable(store, said),
            ['5', '3' or '8', ..] => $"The server of the store '{store}' failed: {said}. See PostgreSQL's log, and try again.",
            _ => null,
        };
    }

    private static Problem Password(string store) =>
        $"The password for the store '{store}' is wrong or missing. Give it in PGPASSWORD, in the file PGPASSFILE or in the URL.";

    private static string Unreachable(string store, string cause) =>
        $"The store '{store}' cannot be reached: {cause}. Check that PostgreSQL is running at that host and port, and try again.";
}
