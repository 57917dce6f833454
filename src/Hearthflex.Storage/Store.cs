namespace Hearthflex.Storage;

/// <summary>A portfolio's data. Any number of threads may read it at once.</summary>
internal sealed class Store : IDisposable
{
    private readonly Database _database;
    private readonly string _path;
    private readonly DirectoryInfo? _temporaryFolder;

    private Store(string location, bool mayCreate, int lockTimeoutSeconds, DirectoryInfo? temporaryFolder = null)
    {
        // The location is left out of the message, since a URL may hold a password.
        if (location.Contains("://", StringComparison.Ordinal) || string.IsNullOrWhiteSpace(location))
        {
            throw new InputException("Give --store the name of a SQLite file. URLs such as postgres:// are not supported yet.");
        }

        if (!mayCreate && !File.Exists(location))
        {
            throw new InputException($"There is no store at '{location}'. Make one with 'hearthflex import', or give another --store.");
        }

        _temporaryFolder = temporaryFolder;
        _database = new Database(_path = Path.GetFullPath(location), lockTimeoutSeconds);
        try
        {
            Schema.Migrate(_database, location, mayCreate);
        }
        catch
        {
            Dispose();
            throw;
        }
    }

    public SettingStore Settings => new(_database);

    public HomeStore Homes => new(_database);

    public ReadingStore Readings => new(_database);

    public ProblemStore Problems => new(_database);

    public ThermostatStore Thermostats => new(_database);

    public ThermalModelStore ThermalModels => new(_database);

    public WeatherStore Weather => new(_database);

    public PriceStore Prices => new(_database);

    public EventStore Events => new(_database);

    public KeyStore Keys => new(_database);

    public AuditStore Audit => new(_database);

    public OrderStore Orders => new(_database);

    public VerificationStore Verifications => new(_database);

    public ModelStore Models => new(_database);

    public VtnStore Vtn => new(_database);

    /// <summary>Opens a store that must exist.</summary>
    public static Store Open(string location, int lockTimeoutSeconds = 10) => new(location, mayCreate: false, lockTimeoutSeconds);

    public static Store OpenOrCreate(string location) => new(location, mayCreate: true, lockTimeoutSeconds: 10);

    /// <summary>An empty store that is deleted when disposed.</summary>
    public static Store Temporary()
    {
        var folder = Directory.CreateTempSubdirectory("hearthflex-");
        return new Store(Path.Combine(folder.FullName, "store.db"), mayCreate: true, lockTimeoutSeconds: 10, folder);
    }

    public static bool IsDatabase(string file)
    {
        using var stream = new FileStream(file, FileMode.Open, FileAccess.Read, FileShare.ReadWrite);
        Span<byte> head = stackalloc byte[16];
        return head[..stream.Read(head)].SequenceEqual("SQLite format 3\0"u8);
    }

    public StoreContents Contents() => StoreContents.Of(_database);

    /// <summary>Changes whenever an event gets another result, or one that has a result is cancelled.</summary>
    public long VerifiedVersion() => _database.Query(
        "SELECT COUNT(*) + (SELECT COUNT(*) FROM events WHERE status = 'Cancelled') FROM verifications", row => row.GetInt64(0))[0];

    /// <inheritdoc cref="Erasure"/>
    public void Erase(string home) => Erasure.Run(_database, home);

    /// <summary>Two dispatchers would each send every command. The lock ends with the process, however that ends.</summary>
    public IDisposable LockForServing()
    {
        try
        {
            return new FileStream($"{_path}-serving", FileMode.OpenOrCreate, FileAccess.ReadWrite, FileShare.None);
        }
        catch (IOException error)
        {
            throw new InputException($"Another server is using the store '{_path}'. Stop it first.", error);
        }
    }

    /// <inheritdoc cref="Database.Transaction"/>
    public void Transaction(Action work) => _database.Transaction(work);

    public void Dispose()
    {
        _database.Dispose();
        _temporaryFolder?.Delete(recursive: true);
    }
}
