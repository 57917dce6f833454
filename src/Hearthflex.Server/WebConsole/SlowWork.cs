namespace Hearthflex.Server.WebConsole;

/// <param name="Value">While it is not current, that of an earlier version; null if there is none.</param>
internal readonly record struct Slow<T>(T? Value, bool IsCurrent)
    where T : class;

/// <summary>Work that a page must not wait for. It goes on after the page has answered, and the page asks again.</summary>
internal sealed class SlowWork
{
    private const int MostKept = 48;

    private static readonly TimeSpan Patience = TimeSpan.FromMilliseconds(150), ShortPatience = TimeSpan.FromMilliseconds(80);

    private readonly Dictionary<object, Entry> _entries = [];
    private long _uses;

    /// <summary>Each key is worked on once at a time, and again only for another version. Its faults are thrown here.</summary>
    public async Task<Slow<T>> Get<T>(object key, object version, Func<T> work)
        where T : class
    {
        var (entry, isNew) = Start((typeof(T), key), version, work);

        // With something to show, or work that is known to be slow, a page should rather answer.
        await Task.WhenAny(entry.Work, Task.Delay(isNew && entry.Earlier is null ? Patience : ShortPatience));
        return entry.Work.IsCompleted
            && entry.Version.Equals(version) ? new((T)await entry.Work, true) : new((T?)entry.Latest, false);
    }

    private (Entry Entry, bool IsNew) Start(object key, object version, Func<object> work)
    {
        lock (_entries)
        {
            var entry = _entries.GetValueOrDefault(key);
            var isNew = entry is null || (entry.Work.IsCompleted && !entry.Version.Equals(version));
            if (isNew)
            {
                var task =
                    Task.Factory.StartNew(work, CancellationToken.None, TaskCreationOptions.LongRunning, TaskScheduler.Default);
                _entries[key] = entry =
                    new Entry(version, task, entry is { Work.IsCompletedSuccessfully: true } ? entry.Latest : null);
            }

            entry!.Used = ++_uses;
            if (_entries.Count > MostKept)
            {
                _entries.Remove(_entries.MinBy(pair => pair.Value.Used).Key);
            }

            return (entry, isNew);
        }
    }

    private sealed record Entry(object Version, Task<object> Work, object? Earlier)
    {
        public long Used { get; set; }

        public object? Latest => Work.IsCompletedSuccessfully ? Work.Result : Earlier;
    }
}
