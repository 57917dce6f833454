using System.Net.Security;
using Hearthflex.Server.Nodes;
using Hearthflex.Storage;
using Orleans.Configuration;
using Orleans.Connections.Security;
using StackExchange.Redis;

namespace Hearthflex.Server.Cluster;

/// <summary>Makes the server a node of an Orleans cluster.</summary>
internal static class ClusterHost
{
    private const string IdSetting = "cluster-id";

    public static void AddTo(IServiceCollection services, Store store, NodeOptions node)
    {
        var id = ClusterId(store);

        // The silo's only warnings are advice on the garbage collector.
        services.AddLogging(logs => logs.AddFilter("Orleans", LogLevel.Warning)
            .AddFilter(typeof(NodeService).FullName, LogLevel.Warning)
            .AddFilter("Orleans.Runtime.Silo", LogLevel.Error));
        services.AddSingleton<INodes, OrleansNodes>().AddOrleans(silo =>
        {
            silo.Configure<ClusterOptions>(cluster => (cluster.ClusterId, cluster.ServiceId) = (id, "hearthflex"))
                .ConfigureEndpoints(node.Address.Address, node.Address.Port, gatewayPort: 0)
                .UseRedisClustering(redis => redis.ConfigurationOptions = node.Redis)
                .AddGrainService<NodeService>()
                .Configure<ClusterMembershipOptions>(members =>
                {
                    members.ProbeTimeout = TimeSpan.FromSeconds(3);
                    members.TableRefreshTimeout = TimeSpan.FromSeconds(5);

                    // After all nodes were lost at once, a new one waits until three of these have been missed.
                    members.IAmAliveTablePublishTimeout = TimeSpan.FromSeconds(10);
                    members.MaxJoinAttemptTime = TimeSpan.FromSeconds(90);
                });
            if (node.Tls is { } tls)
            {
                silo.UseTls(options =>
                {
                    options.LocalCertificate = tls.Own;
                    options.ClientCertificateMode = options.RemoteCertificateMode = RemoteCertificateMode.RequireCertificate;
                    options.RemoteCertificateValidation = (other, _, errors) =>
                        !errors.HasFlag(SslPolicyErrors.RemoteCertificateNotAvailable) && tls.Admits(other);
                    options.OnAuthenticateAsClient = (_, client) => client.TargetHost = "hearthflex";
                });
            }
        });
    }

    /// <summary>Orleans would try for minutes, and then fail with no remedy.</summary>
    public static void CheckRedis(ConfigurationOptions redis)
    {
        try
        {
            using var connection = ConnectionMultiplexer.Connect(redis);
            connection.GetDatabase().Ping();
        }
        catch (Exception fault) when (fault is RedisException or TimeoutException)
        {
            throw new InputException(
                $"Redis at {redis.EndPoints[0].ToString()!.Split('/')[^1]} does not answer, or refuses this node. "
                    + $"Start it, or check {Input.Redis} and the password.",
                fault);
        }
    }

    /// <summary>Of the store, so that nodes of different portfolios may share a Redis without ever meeting.</summary>
    private static string ClusterId(Store store)
    {
        if (store.Settings.Get(IdSetting) is null)
        {
            store.Transaction(() => store.Settings.Set(IdSetting, store.Settings.Get(IdSetting) ?? $"{Guid.NewGuid():N}"));
        }

        return store.Settings.Get(IdSetting)!;
    }
}
