using Hearthflex.Server.Background;
using Hearthflex.Server.Devices;
using Hearthflex.Server.Dispatch;

namespace Hearthflex.Server.Cluster;

/// <summary>Brings news to the parts of every server that depend on it.</summary>
internal sealed class Newsroom(INodes nodes, IServiceProvider services)
{
    public void Announce(News news)
    {
        Hear(news);
        nodes.Tell(news);
    }

    public void Announce(Stop stop)
    {
        Hear(stop);
        nodes.Tell(stop);
    }

    public void Hear(Stop stop)
    {
        if (stop.Kind == StopKind.ReleaseAll)
        {
            services.GetService<LiveSteering>()?.Halt();
            services.GetRequiredService<DispatchLoop>().ReleaseAll();
        }
        else
        {
            services.GetRequiredService<DispatchLoop>().End(stop);
        }
    }

    /// <summary>The listeners are looked up late, since some of them announce news themselves.</summary>
    public void Hear(News news)
    {
        services.GetRequiredService<LoadedPortfolio>().Forget();
        if (news == News.HomesChanged)
        {
            services.GetRequiredService<DispatchLoop>().HomesChanged();
        }
        else if (news == News.DataImported)
        {
            services.GetRequiredService<UpkeepLoop>().Wake();
        }
    }
}
