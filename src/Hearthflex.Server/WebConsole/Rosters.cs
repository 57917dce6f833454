using Hearthflex.Server.Background;
using Hearthflex.Storage;
using Hearthflex.Workflows.Overview;

namespace Hearthflex.Server.WebConsole;

/// <summary>The one roster that all pages share.</summary>
internal sealed class Rosters(Store store, LoadedPortfolio loaded, SlowWork slow)
{
    public Task<Slow<Roster>> Get() => slow.Get("roster", loaded.Version, () => new Roster(store));
}
