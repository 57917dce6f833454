using Hearthflex.Homes;
using Hearthflex.Identification;
using Hearthflex.Storage;
using Hearthflex.Thermal;
using Hearthflex.Workflows.Modelling;

namespace Hearthflex.Workflows.Overview;

/// <param name="Model">Its meter's and its thermostat's together; null until either has been fitted.</param>
/// <param name="ReadUntil">The end of its last meter reading.</param>
internal sealed record RosterEntry(Home Home, HomeModel? Model, ThermalFit? Thermal, Instant? ReadUntil);

/// <summary>Every home with what is known of it, in order of id.</summary>
internal sealed class Roster
{
    /// <summary>A meter that is this far behind the newest reading of all has gone silent.</summary>
    public static readonly Duration Silence = Duration.FromDays(2);

    private readonly Dictionary<string, RosterEntry> _byId;

    public Roster(Store store)
    {
        Homes = store.Homes.All();
        var models = new StoredModels(store, IdentificationMethod.Auto);
        var ends = store.Readings.Ends();
        Fitter = new HomeFitter(store, Homes);
        Entries = [.. Homes.Select(Entry)];
        _byId = Entries.ToDictionary(entry => entry.Home.Id);
        ReadUntil = Entries.Max(entry => entry.ReadUntil);

        RosterEntry Entry(Home home) => new(
            home, models.Has(home.Id) ? models.Best(home.Id) : null, models.Thermal(home.Id),
            ends.TryGetValue(home.Id, out var end) ? end : null);
    }

    public IReadOnlyList<Home> Homes { get; }

    public IReadOnlyList<RosterEntry> Entries { get; }

    public Instant? ReadUntil { get; }

    public HomeFitter Fitter { get; }

    public RosterEntry? Find(string id) => _byId.GetValueOrDefault(id);

    public bool IsSilent(RosterEntry entry) => ReadUntil - entry.ReadUntil > Silence;
}
