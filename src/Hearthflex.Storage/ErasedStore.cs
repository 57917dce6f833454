using System.Security.Cryptography;
using System.Text;
using Hearthflex.Storage.Engines;

namespace Hearthflex.Storage;

/// <summary>Knows an erased home when it sees its id again, by a salted hash.</summary>
internal sealed class ErasedStore(Database database)
{
    public void Add(string home)
    {
        // With one salt for the store, a file's ids are hashed once each, however many homes were erased.
        var salt = Salts().FirstOrDefault() ?? RandomNumberGenerator.GetHexString(32);
        database.Execute("INSERT INTO erased_homes VALUES (@0, @1) ON CONFLICT DO NOTHING", Hash(home, salt), salt);
    }

    public void Remove(string home) =>
        Salts().ForEach(salt => database.Execute("DELETE FROM erased_homes WHERE hash = @0", Hash(home, salt)));

    /// <summary>Those of these that are erased.</summary>
    public HashSet<string> Among(IEnumerable<string> homes)
    {
        var salts = Salts();
        var hashes = database.Query("SELECT hash FROM erased_homes", row => row.GetString(0)).ToHashSet();
        return [.. homes.Where(home => salts.Exists(salt => hashes.Contains(Hash(home, salt))))];
    }

    public void CopyTo(Store other) => other.Database.InsertEach(
        new Insert("erased_homes", 2),
        database.Query("SELECT hash, salt FROM erased_homes", row => new object?[] { row.GetString(0), row.GetString(1) }));

    private static string Hash(string home, string salt) =>
        Convert.ToHexString(HMACSHA256.HashData(Encoding.UTF8.GetBytes(salt), Encoding.UTF8.GetBytes(home)));

    private List<string> Salts() => database.Query("SELECT DISTINCT salt FROM erased_homes", row => row.GetString(0));
}
