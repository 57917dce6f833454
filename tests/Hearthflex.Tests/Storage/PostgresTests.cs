using System.Data.Common;
using System.Net;
using System.Net.Sockets;
using Hearthflex.Planning;
using Hearthflex.Series;
using Hearthflex.Storage;
using Hearthflex.Storage.Engines;
using Hearthflex.Tests.Cli;
using Hearthflex.Workflows.Enrolling;
using Hearthflex.Workflows.Events;
using Npgsql;

namespace Hearthflex.Tests.Storage;

public sealed class PostgresTests
{
    private static readonly Instant Now = Instant.FromUtc(2025, 1, 1, 0, 0);

    [Fact]
    public void Url_IsDecoded()
    {
        var settings = PostgresUrl.Parse("postgresql://an%40na:p%2Fw:x@[::1]:6432/my%20homes?sslmode=verify-full");
        Assert.Equal(
            ("an@na", "p/w:x", "::1", 6432, "my homes", SslMode.VerifyFull),
            (settings.Username, settings.Password, settings.Host, settings.Port, settings.Database, settings.SslMode));
        Assert.Equal("postgres://an%40na@[::1]:6432/my%20homes", PostgresUrl.NameOf(settings));
    }

    [Theory]
    [InlineData("store check --store postgres://me:sesame@127.0.0.1:port/homes")]
    [InlineData("store check --store postgres://127.0.0.1:12/sesame@127.0.0.1")]
    [InlineData("store check --store postgres://me:se#sesame@127.0.0.1/homes")]
    [InlineData("store check --store postgres://127.0.0.1/homes?password=sesame")]
    [InlineData("store check --store postgres:/me:sesame@127.0.0.1/homes")]
    [InlineData("store check --stor postgres://me:sesame@127.0.0.1/homes")]
    [InlineData("demo --store postgres://me:sesame@127.0.0.1/homes")]
    public void Refusal_NeverShowsThePassword(string command)
    {
        var (code, output, error) = CommandRunner.Capture(command.Split(' '));
        Assert.Equal(2, code);
        Assert.DoesNotContain("sesame", output + error);
    }

    [Theory]
    [InlineData("28P01", "PGPASSWORD")]
    [InlineData("53100", "Free some space")]
    public void ServerError_HasARemedy(string code, string remedy)
    {
        using var empty = Stores.Postgres();
        using var database = new Database(empty.Url, 1);
        Assert.Contains(remedy, Refusal(() => database.Execute($"DO $$ BEGIN RAISE SQLSTATE '{code}'; END $$")));
    }

    [Fact]
    public void Open_OnAServerThatNeverAnswers_GivesUp()
    {
        using var silent = new TcpListener(IPAddress.Loopback, 0);
        silent.Start();
        var message = Refusal(() => Store.Open($"postgres://me:sesame@{silent.LocalEndpoint}/homes"));
        Assert.Contains($"'postgres://me@{silent.LocalEndpoint}/homes' cannot be reached", message);
    }

    [Fact]
    public void Open_WithoutTheDatabaseOrRights_SaysSo()
    {
        using var empty = Stores.Postgres();
        Assert.Contains("createdb", Refusal(() => Store.Open($"{empty.Url}_not")));

        empty.Open().Dispose();
        var guest = $"guest_{Guid.NewGuid():N}";
        Stores.Administer($"CREATE ROLE {guest} LOGIN PASSWORD 'sesame'");
        try
        {
            var url = new UriBuilder(empty.Url) { UserName = guest, Password = "sesame" }.Uri.AbsoluteUri;
            Assert.Contains("Rights are missing", Refusal(() => Store.Open(url)));
        }
        finally
        {
            Stores.Administer($"DROP ROLE {guest}");
        }
    }

    [Fact]
    public void LostConnection_UndoesItsTransaction_AndTheNextCallWorks()
    {
        using var empty = Stores.Postgres();
        using var store = empty.Open();
        Assert.Contains("cannot be reached", Refusal(() => store.Transaction(() =>
        {
            store.Homes.Ensure(["lost"]);
            Disconnect(empty);
        })));
        store.Homes.Ensure(["a"]);
        Disconnect(empty);
        store.Homes.Ensure(["b"]);
        Assert.Equal(["a", "b"], store.Homes.All().Select(home => home.Id));
    }

    [Fact]
    public void Transaction_WhoseErrorWasCaught_DoesNotPassForKept()
    {
        using var empty = Stores.Postgres();
        using var store = empty.Open();
        Assert.ThrowsAny<DbException>(() => store.Transaction(() =>
        {
            store.Homes.Ensure(["a"]);
            _ = Record.Exception(() => store.Database.Execute("INSERT INTO homes (id) VALUES ('a')"));
        }));
    }

    [Fact]
    public void Import_DelaysNothingUrgent()
    {
        using var empty = Stores.Postgres();
        using Store importer = empty.Open(), server = Store.Open(empty.Url, lockTimeoutSeconds: 1);
        var window = new Interval(Now, Now + Duration.FromHours(1));
        server.Homes.Ensure(["a"]);
        server.Events.Save(
            new FlexEvent("one", window, [new("a", CommandAction.Block, Now, window.End)], null, EventStatus.Planned));
        importer.Transaction(() =>
        {
            importer.Readings.Save("a", [new Reading(0, 1, 900)]);
            Enrolment.Change(server, "a", home => home with { OptedOut = true });
            server.Audit.Add(Now, "admin", "sign in", "200");
            server.Audit.KeepAnswer("admin", "key", Now, "hash", 200, "{}");
            StoredEvents.Cancel(server, "one");
            server.Orders.ReleaseAll();
        });
        Assert.Equal((true, EventStatus.Cancelled), (importer.Homes.Find("a")!.OptedOut, importer.Events.Find("one")!.Status));
    }

    [Theory]
    [InlineData(false, false)]
    [InlineData(false, true)]
    [InlineData(true, false)]
    public void Serving_KeepsOutAllButAClustersOwn(bool firstIsClustered, bool secondIsClustered)
    {
        using var empty = Stores.Postgres();
        using Store first = empty.Open(), second = empty.Open();
        using (first.LockForServing(firstIsClustered))
        {
            Assert.Contains(
                "Another server", Assert.Throws<InputException>(() => second.LockForServing(secondIsClustered)).Message);
        }

        using IDisposable one = first.LockForServing(clustered: true), other = second.LockForServing(clustered: true);
    }

    [Fact]
    public void Serving_AfterALostConnection_IsLockedAgain()
    {
        using var empty = Stores.Postgres();
        using Store first = empty.Open(), second = empty.Open();
        using var serving = first.LockForServing();
        Disconnect(empty);
        const string Locks = "SELECT 1 FROM pg_locks JOIN pg_database d ON d.oid = database "
            + "WHERE locktype = 'advisory' AND datname = current_database()";
        Assert.True(SpinWait.SpinUntil(() => second.Database.Query(Locks, _ => true).Count > 0, Soon.Limit));
        Assert.Throws<InputException>(() => second.LockForServing());
    }

    private static void Disconnect(EmptyStore store) => Stores.Administer(
        $"SELECT pg_terminate_backend(pid, 30000) FROM pg_stat_activity WHERE datname = '{PostgresUrl.Parse(store.Url).Database}'");

    private static string Refusal(Action work)
    {
        var refusal = Assert.Throws<InputException>(work);
        Assert.IsType<DbException>(refusal.InnerException, exactMatch: false);
        Assert.DoesNotContain("sesame", refusal.ToString());
        return refusal.Message;
    }
}
