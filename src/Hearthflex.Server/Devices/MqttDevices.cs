using System.Collections.Concurrent;
using Hearthflex.Homes;
using Hearthflex.Planning;
using Hearthflex.Server.Dispatch;
using Hearthflex.Server.Hosting;

namespace Hearthflex.Server.Devices;

/// <summary>The homes' devices behind an MQTT broker.</summary>
internal sealed class MqttDevices : IDevices, IHostedService, IDisposable
{
    private readonly MqttLink _link;
    private readonly ServerClock _clock;
    private readonly Drivers _drivers = new();
    private readonly ConcurrentQueue<DeviceReport> _reports = [];

    public MqttDevices(Broker broker, ServerClock clock, ILogger<MqttDevices> logger)
    {
        _clock = clock;
        _link = new MqttLink(broker, Drivers.Filters, Hear, logger);
    }

    public bool IsConnected => _link.IsConnected;

    public int Connections => _link.Connections;

    public static void AddTo(IServiceCollection services, Broker broker) =>
        services.AddSingleton(broker).AddRunning<MqttDevices>()
            .AddSingleton<IDevices>(provider => provider.GetRequiredService<MqttDevices>());

    public OrderReason? Refusal(Home home, Command command) => Reach.Refusal(home, command.Action);

    public void Send(IReadOnlyList<DeviceMessage> messages)
    {
        if (messages.Count > 0)
        {
            Task.Run(() => Publish(messages)).GetAwaiter().GetResult();
        }
    }

    public IReadOnlyList<DeviceReport> TakeReports()
    {
        var reports = new List<DeviceReport>();
        for (var left = _reports.Count; left > 0 && _reports.TryDequeue(out var report); left--)
        {
            reports.Add(report);
        }

        return reports;
    }

    public Task StartAsync(CancellationToken cancellationToken) => _link.StartAsync(cancellationToken);

    public Task StopAsync(CancellationToken cancellationToken) => _link.StopAsync(cancellationToken);

    public void Dispose() => _link.Dispose();

    private async Task Publish(IReadOnlyList<DeviceMessage> messages)
    {
        await _link.Add([.. messages.SelectMany(message => _drivers.Add(message.Device))]);

        // Releases go first, and never go stale.
        foreach (var message in messages.OrderBy(message => message.IsRelease ? 0 : message.IsQuestion ? 2 : 1))
        {
            var left =
                DeviceMessage.Expiry - (message.Command is null ? Duration.Zero : _clock.GetCurrentInstant() - message.SentAt);
            foreach (var publication in left > Duration.Zero && IsConnected ? _drivers.Encode(message) : [])
            {
                if (message.Command is not null && message.MayCommand?.Invoke() == false)
                {
                    break;
                }

                await _link.Publish(publication, Duration.Min(left, DeviceMessage.Expiry));
            }
        }
    }

    private void Hear(Publication heard)
    {
        foreach (var report in _drivers.Decode(heard))
        {
            _reports.Enqueue(report);
        }
    }
}
