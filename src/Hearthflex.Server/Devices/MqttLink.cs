using System.Collections.Concurrent;
using System.Net.Sockets;
using System.Security.Cryptography.X509Certificates;
using Hearthflex.Server.Hosting;
using MQTTnet;
using MQTTnet.Exceptions;
using MQTTnet.Formatter;

namespace Hearthflex.Server.Devices;

internal readonly record struct Publication(string Topic, string Payload);

/// <summary>A connection to a broker that is made again whenever it is lost. Nothing is retained, or kept for later.</summary>
internal sealed class MqttLink : BackgroundService
{
    private static readonly TimeSpan Patience = TimeSpan.FromSeconds(10);

    private readonly IMqttClient _client = new MqttClientFactory().CreateMqttClient();
    private readonly MqttClientOptionsBuilder _options;
    private readonly ConcurrentQueue<string> _filters;
    private readonly ILogger _logger;
    private readonly Wording _wording;
    private volatile bool _isSubscribed, _hasExpiry;
    private int _connections;

    public MqttLink(Broker broker, IReadOnlyList<string> filters, Action<Publication> hear, ILogger logger)
    {
        var isSecure = broker.Url.Scheme == "mqtts";
        var options = new MqttClientOptionsBuilder()
            .WithTcpServer(broker.Url.IdnHost, broker.Url.Port > 0 ? broker.Url.Port : isSecure ? 8883 : 1883)
            .WithCleanStart().WithKeepAlivePeriod(Patience).WithTimeout(Patience)
            .WithTlsOptions(tls =>
            {
                tls.UseTls(isSecure);
                if (broker.Authorities is { } authorities)
                {
                    tls.WithTrustChain(authorities).WithRevocationMode(X509RevocationMode.NoCheck);
                }
            });
        _options = broker.User is null ? options : options.WithCredentials(broker.User, broker.Password);
        _filters = new(filters);
        _logger = logger;
        _wording = broker.HostWording;
        _client.ApplicationMessageReceivedAsync += received =>
        {
            // A retained message is of any age, and so confirms nothing.
            if (received.ApplicationMessage is { Retain: false } message)
            {
                hear(new Publication(message.Topic, message.ConvertPayloadToString() ?? ""));
            }

            return Task.CompletedTask;
        };
    }

    public bool IsConnected => _isSubscribed && _client.IsConnected;

    /// <summary>How often it has connected.</summary>
    public int Connections => Volatile.Read(ref _connections);

    /// <summary>Listens to these topics too, from now on.</summary>
    public async Task Add(IReadOnlyList<string> filters)
    {
        filters.ToList().ForEach(_filters.Enqueue);
        try
        {
            using var limit = new CancellationTokenSource(Patience);
            if (_client.IsConnected && await Subscribe(filters, limit.Token) is { } problem)
            {
                _logger.Failed("Listening at the MQTT broker", problem);
            }
        }
        catch (Exception fault) when (IsLinkFault(fault))
        {
            _isSubscribed = false;
        }
    }

    /// <summary>At most once. A broker that stalls costs the message and the connection, not the caller's time.</summary>
    public async Task Publish(Publication publication, Duration expiry)
    {
        if (!IsConnected)
        {
            return;
        }

        var message = new MqttApplicationMessageBuilder().WithTopic(publication.Topic).WithPayload(publication.Payload)
            .WithMessageExpiryInterval(_hasExpiry ? (uint)Math.Max(1, expiry.TotalSeconds) : 0).Build();
        try
        {
            await _client.PublishAsync(message).WaitAsync(Patience);
        }
        catch (Exception fault) when (IsLinkFault(fault))
        {
            _isSubscribed = false;
        }
    }

    public override void Dispose()
    {
        _client.Dispose();
        base.Dispose();
    }

    protected override async Task ExecuteAsync(CancellationToken stoppingToken)
    {
        string? told = null;
        while (!stoppingToken.IsCancellationRequested)
        {
            var problem = IsConnected ? null : await Connect(stoppingToken);
            if (problem is not null && problem != told && !stoppingToken.IsCancellationRequested)
            {
                _logger.Failed("Connecting to the MQTT broker", problem);
            }

            told = problem;
            await Task.Delay(TimeSpan.FromSeconds(1), stoppingToken);
        }
    }

    private static bool IsLinkFault(Exception fault) =>
        fault is MqttCommunicationException or MqttProtocolViolationException or TimeoutException or OperationCanceledException
            or InvalidOperationException or IOException;

    private async Task<string?> Connect(CancellationToken cancellation)
    {
        _isSubscribed = false;
        using var limit = CancellationTokenSource.CreateLinkedTokenSource(cancellation);
        limit.CancelAfter(2 * Patience);
        try
        {
            if (_client.IsConnected)
            {
                await _client.DisconnectAsync(cancellationToken: limit.Token);
            }

            var answer = await Greet(limit.Token);
            if (answer != MqttClientConnectResultCode.Success)
            {
                return $"it answered {answer}. Check the user and the password, and that it speaks MQTT 5 or 3.1.1.";
            }

            var problem = await Subscribe([.. _filters], limit.Token);
            Interlocked.Increment(ref _connections);
            _isSubscribed = true;
            return problem;
        }
        catch (Exception fault) when (IsLinkFault(fault))
        {
            return _wording.Say($"{fault.GetBaseException().Message.TrimEnd('.')}. "
                + $"Check its host name, and give {Input.MqttCa} for a private certificate.");
        }
    }

    /// <summary>A broker that knows only MQTT 3.1.1 refuses version 5, garbles its answer or hangs up.</summary>
    private async Task<MqttClientConnectResultCode> Greet(CancellationToken cancellation)
    {
        async Task<MqttClientConnectResultCode> In(MqttProtocolVersion version)
        {
            _hasExpiry = version == MqttProtocolVersion.V500;
            return (await _client.ConnectAsync(_options.WithProtocolVersion(version).Build(), cancellation)).ResultCode;
        }

        try
        {
            // Version 5 has no codes between success and the unspecified error, where those of 3.1.1 lie.
            var answer = await In(MqttProtocolVersion.V500);
            if (answer is MqttClientConnectResultCode.Success
                or (>= MqttClientConnectResultCode.UnspecifiedError and not MqttClientConnectResultCode.UnsupportedProtocolVersion))
            {
                return answer;
            }
        }
        catch (Exception fault) when (IsLinkFault(fault)
            && fault.GetBaseException() is not SocketException { SocketErrorCode: not SocketError.ConnectionReset })
        {
            // The broker is there, so the older version is worth a try.
        }

        return await In(MqttProtocolVersion.V311);
    }

    /// <returns>Which the broker refused, if any.</returns>
    private async Task<string?> Subscribe(IReadOnlyList<string> filters, CancellationToken cancellation)
    {
        var refused = new List<string>();
        foreach (var some in filters.Chunk(100))
        {
            var topics = some.Aggregate(new MqttClientSubscribeOptionsBuilder(), (all, filter) => all.WithTopicFilter(filter));
            refused.AddRange((await _client.SubscribeAsync(topics.Build(), cancellation)).Items
                .Where(item => item.ResultCode > MqttClientSubscribeResultCode.GrantedQoS2)
                .Select(item => item.TopicFilter.Topic));
        }

        return refused.Count == 0 ? null : $"it refuses subscriptions to {string.Join(", ", refused)}. Allow them for this user.";
    }
}
