using System.Collections.Concurrent;
using Hearthflex.Server.Background;

namespace Hearthflex.Server.WebConsole.Importing;

/// <summary>The uploads that wait to be confirmed. Each is known only to the key that sent it.</summary>
internal sealed class Uploads(ServerClock clock, ILogger<Uploads> logger, ServerMetrics metrics) : Loop(clock, logger, metrics)
{
    public const int MostPerKey = 10;

    /// <summary>In real time, however fast a demonstration's clock runs.</summary>
    public static readonly Duration Life = Duration.FromHours(1);

    private readonly ServerClock _clock = clock;
    private readonly ConcurrentDictionary<string, Waiting> _waiting = [];

    protected override Duration Pause => Duration.FromMinutes(1);

    private Duration Now => _clock.Uptime() / _clock.Speed;

    public List<(string Id, Upload Upload)> Of(string key) =>
        [.. _waiting.Where(pair => pair.Value.Key == key).OrderBy(pair => pair.Value.Since)
            .Select(pair => (pair.Key, pair.Value.Upload))];

    public async Task<string> Add(string key, IFormFile? file, CancellationToken cancellation)
    {
        if (Of(key).Count >= MostPerKey)
        {
            throw new InputException($"{MostPerKey} of your files are waiting already. Import or discard one first.");
        }

        var id = $"{Guid.NewGuid():N}";
        _waiting[id] = new Waiting(key, await Upload.Receive(file, cancellation), Now);
        return id;
    }

    public Upload Find(string id, string key) => _waiting.TryGetValue(id, out var waiting) && waiting.Key == key
        ? waiting.Upload
        : throw new NotFoundException(
            "This file is not waiting any more: it was imported, discarded, or left for over an hour. Upload it again if you need it.");

    public void Remove(string id)
    {
        if (_waiting.TryRemove(id, out var waiting))
        {
            waiting.Upload.Dispose();
        }
    }

    public void RemoveOlderThan(Duration age)
    {
        foreach (var (id, _) in _waiting.Where(pair => Now - pair.Value.Since >= age && pair.Value.Upload.Job is null))
        {
            Remove(id);
        }
    }

    public override void Dispose()
    {
        base.Dispose();
        _waiting.Keys.ToList().ForEach(Remove);
    }

    protected override Task Round(CancellationToken cancellation)
    {
        RemoveOlderThan(Life);
        return Task.CompletedTask;
    }

    private sealed record Waiting(string Key, Upload Upload, Duration Since);
}
