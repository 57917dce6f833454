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

    /// <summary>The listeners are looked up late, since some of them announce news themselves.</summary>
    public void Hear(News news)
    {
        if (news == News.ReleaseAll)
        {
            services.GetService<LiveSteering>()?.Halt();
            services.GetRequiredService<DispatchLoop>().ReleaseAll();
            return;
        }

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
