namespace Hearthflex.Server.Nodes;

/// <summary>Works on one part of a stored job, and stores its result. Doing a part twice does no harm.</summary>
internal interface IPartWorker
{
    void Run(string job, int part, CancellationToken cancellation);
}
