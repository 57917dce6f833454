using System.Collections.Concurrent;
using Hearthflex.Server.Hosting;
using Hearthflex.Storage;

namespace Hearthflex.Server.WebConsole.Importing;

/// <summary>
/// The uploads that wait to be confirmed. Each is known only to the key that sent it. They are in the store, and a node that
/// reads one keeps a copy.
/// </summary>
internal sealed class Uploads(Store store, ServerClock clock, ILogger<Uploads> logger, ServerMetrics metrics)
    : Loop(clock, logger, metrics)
{
    public const int MostPerKey = 10;

    /// <summary>In real time, however fast a demonstration's clock runs.</summary>
    public static readonly Duration Life = Duration.FromHours(1);

    private readonly ConcurrentDictionary<string, Upload> _copies = [];

    protected override Duration Pause => Duration.FromMinutes(1);

    private static Instant Now => SystemClock.Instance.GetCurrentInstant();

    public static NotFoundException Gone() => new(
        "This file is not waiting any more: it was imported, discarded, left for over an hour, or dropped when a home was erased. "
        + "Upload it again if you need it.");

    public List<StoredUpload> Of(string key) => store.Uploads.All().FindAll(upload => upload.Who == key);

    public async Task<string> Add(string key, IFormFile? file, CancellationToken cancellation)
    {
        if (Of(key).Count >= MostPerKey)
        {
            throw new InputException($"{MostPerKey} of your files are waiting already. Import or discard one first.");
        }

        var id = $"{Guid.NewGuid():N}";
        var copy = await Upload.Receive(file, cancellation);
        try
        {
            await using var bytes = File.OpenRead(copy.Path);
            store.Uploads.Add(new StoredUpload(id, key, copy.Name, copy.Bytes, Now), bytes);
        }
        catch
        {
            copy.Dispose();
            throw;
        }

        _copies[id] = copy;
        return id;
    }

    public StoredUpload Find(string id, string key) =>
        store.Uploads.Find(id) is { } upload && upload.Who == key ? upload : throw Gone();

    /// <summary>This node's copy of the file.</summary>
    public Upload Copy(StoredUpload upload)
    {
        if (_copies.TryGetValue(upload.Id, out var copy))
        {
            return copy;
        }

        var fetched = Upload.Fetch(store, upload);
        if ((copy = _copies.GetOrAdd(upload.Id, fetched)) != fetched)
        {
            fetched.Dispose();
        }

        return copy;
    }

    public void Remove(string id)
    {
        store.Uploads.Remove(id);
        RemoveCopy(id);
    }

    public void RemoveCopy(string id)
    {
        if (_copies.TryRemove(id, out var copy))
        {
            copy.Dispose();
        }
    }

    /// <summary>Also removes the copies of uploads that went through another node.</summary>
    public void RemoveOlderThan(Duration age)
    {
        store.Uploads.All().FindAll(upload => Now - upload.Since >= age && !upload.IsImporting)
            .ForEach(upload => Remove(upload.Id));
        _copies.Keys.Where(id => store.Uploads.Find(id) is null).ToList().ForEach(RemoveCopy);
    }

    public override void Dispose()
    {
        base.Dispose();
        _copies.Keys.ToList().ForEach(RemoveCopy);
    }

    protected override Task Round(CancellationToken cancellation)
    {
        RemoveOlderThan(Life);
        return Task.CompletedTask;
    }
}
