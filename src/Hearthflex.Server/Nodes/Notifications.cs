namespace Hearthflex.Server.Nodes;

/// <summary>Brings news and stops to whatever listens, on every server.</summary>
internal sealed class Notifications(INodes nodes)
{
    public event Action<News>? Heard;

    public event Action<Stop>? Stopped;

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

    public void Hear(News news) => Heard?.Invoke(news);

    public void Hear(Stop stop) => Stopped?.Invoke(stop);
}
