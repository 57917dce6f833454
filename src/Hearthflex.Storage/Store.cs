using Hearthflex.Storage.Engines;

namespace Hearthflex.Storage;

/// <summary>A portfolio's data. Any number of threads may read it at once.</summary>
internal sealed class Store : IDisposable
{
    private readonly Database _database;
    private readonly DirectoryInfo? _temporaryFolder;

    private Store(string location, bool mayCreate, int lockTimeoutSeconds, DirectoryInfo? temporaryFolder = null)
    {
        if (string.IsNullOrWhiteSpace(location))
        {
            throw new InputException($"Give {Input.Store} the name of a SQLite file, or a postgres:// URL.");
        }

        if (!mayCreate && !Database.IsUrl(location) && !File.Exists(location))
        {
            throw new InputException(
                $"There is no store at '{location}'. Make one with {Remedy.Import}, or give another {Input.Store}.");
        }

        _temporaryFolder = temporaryFolder;
        _database = new Database(Database.IsUrl(location) ? location : Path.GetFullPath(location), lockTimeoutSeconds);
        try
        {
            Schema.Migrate(_database, mayCreate);
        }
        catch
        {
            Dispose();
            throw;
        }
    }

    /// <summary>The location as it may be shown: without a password.</summary>
    public string Name => _database.Engine.Name;

    /// <summary>Whether servers on several machines can use it at once, as on PostgreSQL.</summary>
    public bool IsShared => _database.IsShared;

    /// <summary>For work on every table.</summary>
    public Database Database => _database;

    public SettingStore Settings => new(_database);

    public HomeStore Homes => new(_database);

    public ErasedStore Erased => new(_database);

    public ReadingStore Readings => new(_database);

    public ProblemStore Problems => new(_database);

    public ThermostatStore Thermostats => new(_database);

    public ThermalModelStore ThermalModels => new(_database);

    public WeatherStore Weather => new(_database);

    public PriceStore Prices => new(_database);

    public EventStore Events => new(_database);

    public CalibrationStore Calibrations => new(_database);

    public KeyStore Keys => new(_database);

    public AuditStore Audit => new(_database);

    public OrderStore Orders => new(_database);

    public OwnerStore Owners => new(_database);

    public DeviceHoldStore DeviceHolds => new(_database);

    public VerificationStore Verifications => new(_database);

    public ModelStore Models => new(_database);

    public VtnStore Vtn => new(_database);

    public JobStore Jobs => new(_database);

    public UploadStore Uploads => new(_database);

    public ReservationStore Reservations => new(_database);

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
        "SELECT COUNT(*) + (SELECT COUNT(*) FROM events WHERE status = 'Cancelled') FROM verifications",
        row => row.GetInt64(0))[0];

    /// <inheritdoc cref="Erasure"/>
    public void Erase(string home) => Erasure.Run(_database, home);

    /// <summary>
    /// Keeps out every other server, or all but a cluster's. The lock ends with the process, however that ends.
    /// </summary>
    /// <param name="lost">Called, on another thread, if another server took the store while PostgreSQL was out of reach.</param>
    public IDisposable LockForServing(bool clustered = false, Action<InputException>? lost = null) =>
        _database.Engine.LockForServing(clustered, lost);

    /// <inheritdoc cref="Database.Transaction(Action, bool)"/>
    public void Transaction(Action work, bool exclusive = true) => _database.Transaction(work, exclusive);

    /// <inheritdoc cref="Database.Transaction(Subject, Action)"/>
    public void Transaction(Subject subject, Action work) => _database.Transaction(subject, work);

    public void Dispose()
    {
        _database.Dispose();
        _temporaryFolder?.Delete(recursive: true);
    }
}
