using System.Net;
using Hearthflex.Server.Devices;
using MQTTnet.Server;

namespace Hearthflex.Server.Demo;

/// <summary>An MQTT broker on a free loopback port, for simulated devices alone: it asks nobody for a password.</summary>
internal sealed class EmbeddedBroker : IDisposable
{
    private readonly MqttServer _server;

    public EmbeddedBroker(int port = 0)
    {
        var options = new MqttServerOptionsBuilder().WithDefaultEndpoint().WithDefaultEndpointPort(port)
            .WithDefaultEndpointBoundIPAddress(IPAddress.Loopback).WithDefaultEndpointBoundIPV6Address(IPAddress.None)
            .WithMaxPendingMessagesPerClient(1_000_000).Build();
        _server = new MqttServerFactory().CreateMqttServer(options);
        _server.StartAsync().GetAwaiter().GetResult();
        Broker = new Broker(new Uri($"mqtt://127.0.0.1:{options.DefaultEndpointOptions.Port}"));
    }

    public Broker Broker { get; }

    public void Dispose()
    {
        _server.StopAsync().GetAwaiter().GetResult();
        _server.Dispose();
    }
}
