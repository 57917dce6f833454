using System.Net;
using StackExchange.Redis;

namespace Hearthflex.Server.Cluster;

/// <param name="Address">Where the other nodes reach this one.</param>
internal sealed record NodeOptions(ConfigurationOptions Redis, IPEndPoint Address, NodeTls? Tls = null);
