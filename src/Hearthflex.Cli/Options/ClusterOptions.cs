using System.CommandLine;
using System.Net;
using System.Net.Sockets;
using Hearthflex.Cli.Shell;
using Hearthflex.Server.Cluster;
using StackExchange.Redis;

namespace Hearthflex.Cli.Options;

/// <summary>The options of <c>serve</c> that make it a node of a cluster.</summary>
internal sealed class ClusterOptions
{
    private const string Password = "HEARTHFLEX_REDIS_PASSWORD";

    private readonly Option<bool> _cluster = new("--cluster") { Description = "Be one of several servers on a PostgreSQL store" };

    private readonly Option<string> _redis = new("--redis")
    {
        Description = $"Where the nodes find each other; the password is read from {Password} [default: redis://127.0.0.1:6379]",
        HelpName = "URL",
    };

    private readonly Option<string> _node = new("--node")
    {
        Description = "Where the other nodes reach this one [default: a free port of 127.0.0.1]",
        HelpName = "IP:PORT",
    };

    private readonly Option<string> _certificate =
        new("--node-cert") { Description = "This node's certificate and key, for TLS between nodes", HelpName = "FILE.pem" };

    private readonly Option<string> _authority =
        new("--node-ca") { Description = "The authority that signs the nodes' certificates", HelpName = "FILE.pem" };

    public Option[] All => [_cluster, _redis, _node, _certificate, _authority];

    /// <summary>Null for a server on its own.</summary>
    public NodeOptions? Read(Invocation run)
    {
        if (!run.Get(_cluster))
        {
            return (run.Get(_redis) ?? run.Get(_node) ?? run.Get(_certificate) ?? run.Get(_authority)) is null
                ? null
                : throw new InputException("--redis, --node, --node-cert and --node-ca are for a cluster. Add --cluster.");
        }

        var node = new NodeOptions(Redis(run), Address(run.Get(_node)), Tls(run.Get(_certificate), run.Get(_authority)));
        if (node.Tls is null && !IPAddress.IsLoopback(node.Address.Address))
        {
            run.Warn($"Whoever can reach {node.Address} can act as a node. Give --node-cert and --node-ca.");
        }

        return node;
    }

    private ConfigurationOptions Redis(Invocation run)
    {
        var url = Parsers.Address(run.Get(_redis) ?? "redis://127.0.0.1", "--redis", "redis", "rediss");
        var number = url.AbsolutePath.Trim('/');
        if (url.Host == "" || url.UserInfo.Contains(':') || (number != "" && !byte.TryParse(number, out _)))
        {
            throw new InputException($"Give --redis as redis://[USER@]HOST[:PORT][/NUMBER], and the password in {Password}.");
        }

        if (url.Scheme == "redis" && !url.IsLoopback)
        {
            run.Warn("The list of nodes and the password go to Redis unencrypted. Use rediss://.");
        }

        return new ConfigurationOptions
        {
            EndPoints = { { url.IdnHost, url.Port > 0 ? url.Port : 6379 } },
            Ssl = url.Scheme == "rediss",
            User = url.UserInfo == "" ? null : Uri.UnescapeDataString(url.UserInfo),
            Password = Environment.GetEnvironmentVariable(Password),
            DefaultDatabase = byte.TryParse(number, out var database) ? database : null,
        };
    }

    private static IPEndPoint Address(string? text)
    {
        if (!IPEndPoint.TryParse(text ?? "127.0.0.1", out var address) || (text is not null && address.Port == 0)
            || address.Address.Equals(IPAddress.Any) || address.Address.Equals(IPAddress.IPv6Any))
        {
            throw new InputException($"--node '{text}' is not this machine's own address and a port. Give them as IP:PORT.");
        }

        try
        {
            using var trial = new TcpListener(address);
            trial.Start();
            return (IPEndPoint)trial.LocalEndpoint;
        }
        catch (SocketException fault)
        {
            throw new InputException($"This node cannot listen on {address}: {fault.Message}. Give another --node.", fault);
        }
    }

    private static NodeTls? Tls(string? certificate, string? authority)
    {
        if (certificate is null && authority is null)
        {
            return null;
        }

        if (certificate is null || authority is null)
        {
            throw new InputException("TLS between nodes needs both --node-cert and --node-ca.");
        }

        var tls = new NodeTls(PemFile.WithKey(certificate, "--node-cert"), PemFile.Authorities(authority, "--node-ca"));
        return tls.Admits(tls.Own)
            ? tls
            : throw new InputException(
                $"'{certificate}' has run out, or was not signed by '{authority}'. Make this node a new certificate.");
    }
}
