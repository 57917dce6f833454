namespace Hearthflex.Server.Nodes;

/// <summary>What one server tells the others. It only saves time: each also finds these out from the store.</summary>
internal enum News
{
    PortfolioChanged,
    HomesChanged,
    DataImported,
}

/// <summary>The servers that share the store, as this one sees them. Two may briefly see them differently.</summary>
internal interface INodes
{
    /// <summary>Another each time a server starts.</summary>
    string Self { get; }

    /// <summary>In no order. Empty until this one has joined.</summary>
    IReadOnlyList<string> Up { get; }

    /// <summary>
    /// Whether this server does the work that only one should: handing out jobs, maintenance, feeds and steering.
    /// </summary>
    bool Leads { get; }

    /// <summary>Has a server work on one part of a job. It fails if that server is lost meanwhile.</summary>
    Task RunPart(string node, string job, int part, CancellationToken cancellation);

    /// <summary>Tells the other servers, without waiting and without fail.</summary>
    void Tell(News news);

    /// <inheritdoc cref="Tell(News)"/>
    void Tell(Stop stop);
}
