using System.Buffers.Text;
using System.Security.Cryptography;
using System.Text;
using Hearthflex.Storage.Engines;

namespace Hearthflex.Storage;

/// <summary>Each role may do all that those before it may, except that a household alone is held to its own home.</summary>
internal enum Role
{
    Household,
    Viewer,
    Operator,
    Admin,
}

internal sealed record ApiKey(string Id, string Name, Role Role, string? Home, Instant Created, Instant? Revoked);

/// <summary>Keys are 256 random bits, so a plain hash keeps them as safe as a slow one would.</summary>
internal sealed class KeyStore(Database database)
{
    public List<ApiKey> All() => [.. Read("").Select(row => row.Key)];

    /// <summary>Whether there is one that is not revoked.</summary>
    public bool Any() => database.Query("SELECT 1 FROM api_keys WHERE revoked IS NULL LIMIT 1", _ => true).Count > 0;

    /// <returns>The key's record, and the secret, which cannot be had again.</returns>
    public (ApiKey Key, string Secret) Create(string name, Role role, string? home, Instant now)
    {
        if (string.IsNullOrWhiteSpace(name) || name.Length > 100 || name.Any(char.IsControl))
        {
            throw new InputException("A key needs a name of up to 100 printable characters, which the audit log shows.");
        }

        if ((role == Role.Household) != (home is not null) || (home is not null && new HomeStore(database).Find(home) is null))
        {
            throw new InputException("A household's token needs a home that the store has, and other keys take none.");
        }

        var key = new ApiKey(RandomNumberGenerator.GetHexString(10, lowercase: true), name, role, home, now, null);
        var secret = $"hf_{key.Id}_{Base64Url.EncodeToString(RandomNumberGenerator.GetBytes(32))}";
        database.Execute(
            "INSERT INTO api_keys VALUES (@0, @1, @2, @3, @4, @5, NULL)", key.Id, name, role, home, Hash(secret), now);
        return (key, secret);
    }

    public void Revoke(string id, Instant now)
    {
        if (Read("WHERE id = @0", id).Count == 0)
        {
            throw new InputException($"There is no key '{id}'. {Remedy.ListKeys} gives the ids.");
        }

        database.Execute("UPDATE api_keys SET revoked = COALESCE(revoked, @1) WHERE id = @0", id, now);
    }

    /// <summary>The key that this secret proves, unless it is revoked.</summary>
    public ApiKey? Authenticate(string secret) =>
        secret.Split('_', 3) is ["hf", var id, _] && Read("WHERE id = @0 AND revoked IS NULL", id) is [var (key, hash)]
        && CryptographicOperations.FixedTimeEquals(Encoding.ASCII.GetBytes(hash), Encoding.ASCII.GetBytes(Hash(secret)))
            ? key
            : null;

    private static string Hash(string secret) => Convert.ToHexStringLower(SHA256.HashData(Encoding.UTF8.GetBytes(secret)));

    private List<(ApiKey Key, string Hash)> Read(string condition, params object?[] values) => database.Query(
        $"SELECT * FROM api_keys {condition} ORDER BY created, id",
        row => (new ApiKey(row.GetString(0), row.GetString(1), Enum.Parse<Role>(row.GetString(2)), row.Text(3), row.GetInstant(5),
            row.Time(6)), row.GetString(4)),
        values);
}
