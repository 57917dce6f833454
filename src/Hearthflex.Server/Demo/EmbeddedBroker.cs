using System.Net;
using Hearthflex.Server.Devices;
using MQTTnet.Server;

namespace Hearthflex.Server.Demo;

/// <summary>An MQTT broker on a free loopback port, for simulated devices alone: it asks nobody for a password.</summary>
internal sealed class EmbeddedBroker : IDisposable
{
    public EmbeddedBroker(int port = 0)
    {
        var options = new MqttServerOptionsBuilder().WithDefaultEndpoint().WithDefaultEndpointPort(port)
            .WithDefaultEndpointBoundIPAddress(IPAddress.Loopback).WithDefaultEndpointBoundIPV6Address(IPAddress.None)
            .WithMaxPendingMessagesPerClient(1_000_000).Build();
        Server = new MqttServerFactory().CreateMqttServer(options);
        Server.StartAsync().GetAwaiter().GetResult();
        Broker = new Broker(new Uri($"mqtt://127.0.0.1:{options.DefaultEndpointOptions.Port}"));
    }

    public MqttServer Server { get; }

    public Broker Broker { get; }

    public void Dispose()
    {
        Server.StopAsync().GetAwaiter().GetResult();
        Server.Dispose();
    }
}
