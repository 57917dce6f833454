using Hearthflex.Server.Cluster;
using Hearthflex.Storage;

namespace Hearthflex.Server.Dispatch;

/// <summary>Releases every home, even when the store cannot be written.</summary>
internal sealed class EmergencyRelease(Newsroom newsroom, Store store)
{
    public void Run()
    {
        newsroom.Announce(News.ReleaseAll);
        try
        {
            store.Orders.ReleaseAll();
        }
        catch (Exception fault) when (fault is InputException or System.Data.Common.DbException)
        {
            // The homes are released all the same, and the dispatcher journals it as soon as it can.
        }
    }
}
