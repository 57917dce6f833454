using Hearthflex.Storage;

namespace Hearthflex.Tests.Storage;

public sealed class DatabaseTests
{
    [Fact]
    public void ExecuteEach_BindsByNameAndTellsEmptyFromNull()
    {
        using var store = Store.Temporary();
        var database = store.Database;
        database.Execute("CREATE TABLE sample (number INTEGER, name TEXT, data BLOB)");
        database.ExecuteEach(
            "INSERT INTO sample VALUES (@2, @1, @0)", [[new byte[] { 7 }, "Zürich", 1], [Array.Empty<byte>(), "", 2], [null, null, 3]]);
        Assert.Equal(
            ["'Zürich' X'07'", "'' X''", "NULL NULL"],
            database.Query("SELECT quote(name) || ' ' || quote(data) FROM sample ORDER BY number", row => row.GetString(0)));
    }
}
