using Hearthflex.Homes;
using Hearthflex.Planning;

namespace Hearthflex.Server.Dispatch;

/// <summary>What one dispatcher sees of the store: all of it, or one shard.</summary>
internal interface IJournal
{
    /// <summary>False while another dispatcher may have taken over. Then only releases may be sent.</summary>
    bool MayCommand { get; }

    /// <summary>How often the devices, and the homes under a command, are read again.</summary>
    Duration HomesRefresh { get; }

    DateTimeZone Zone();

    /// <summary>At least those of these that exist.</summary>
    IReadOnlyList<Home> Homes(IEnumerable<string> ids);

    /// <summary>The devices that this dispatcher answers for.</summary>
    IEnumerable<(string Home, Device Device)> Devices();

    HashSet<string> CancelledEvents();

    /// <summary>The running orders that another server has marked for release.</summary>
    HashSet<(string Event, int Number)> Marked();

    List<Order> Sent(Instant since);

    List<Order> Due(Instant now);

    /// <summary>Journals due orders as sent or skipped, all or none.</summary>
    /// <returns>What was journalled, which alone may be sent.</returns>
    List<Order> Start(List<Order> decided, Instant now);

    /// <summary>Journals what became of orders that were sent.</summary>
    void Save(IEnumerable<Order> orders);

    void ReleaseAll();

    string? Noted(string name);

    void Note(string name, string value);
}
