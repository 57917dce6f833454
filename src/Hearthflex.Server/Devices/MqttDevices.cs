using System.Collections.Concurrent;
using Hearthflex.Homes;
using Hearthflex.Planning;
using Hearthflex.Server.Dispatch;

namespace Hearthflex.Server.Devices;

/// <summary>The homes' devices behind an MQTT broker.</summary>
internal sealed class MqttDevices : IDevices, IHostedService, IDisposable
{
    private readonly MqttLink _link;
    private readonly ServerClock _clock;
    private readonly ConcurrentQueue<DeviceReport> _reports = [];

    /// <summary>The devices that have been sent something, by the topics they report on.</summary>
    private readonly ConcurrentDictionary<string, Device> _devices = [];

    public MqttDevices(Broker broker, ServerClock clock, ILogger<MqttDevices> logger)
    {
        _clock = clock;
        _link = new MqttLink(broker, [.. Protocol.All.SelectMany(each => each.Filters).Distinct()], Hear, logger);
    }

    public bool IsConnected => _link.IsConnected;

    public static void AddTo(IServiceCollection services, Broker broker) =>
        services.AddSingleton(broker).AddRunning<MqttDevices>()
            .AddSingleton<IDevices>(provider => provider.GetRequiredService<MqttDevices>());

    /// <summary>The same for two homes that name one device; null for a home without one.</summary>
    public static string? NameOf(Home home) =>
        home.DeviceAddress is { } address ? Protocol.Named(home.DeviceProtocol)?.Filters[0].Replace("+", address) : null;

    public string? Refusal(Home home, Command command) => Protocol.Named(home.DeviceProtocol) switch
    {
        null => $"The home's device protocol is not one of {string.Join(", ", Protocol.All.Select(each => each.Name))}.",
        _ when !IsAddress(home.DeviceAddress) =>
            "The home's device address must have 1 to 100 printable characters, and none of / + # $.",
        { HasTimer: false } when !home.AcceptsNoTimer => "The device cannot end a block by itself, and the home has not accepted that.",
        var protocol when !protocol.Takes(command.Action) => "The device is a relay, which can only block.",
        _ => null,
    };

    public void Send(IReadOnlyList<DeviceMessage> messages) => Task.Run(async () =>
    {
        // Releases go first, and never go stale.
        foreach (var message in messages.OrderBy(message => message.Command is not null))
        {
            var left = DeviceMessage.Expiry - (message.Command is null ? Duration.Zero : _clock.GetCurrentInstant() - message.SentAt);
            foreach (var publication in left > Duration.Zero && IsConnected ? Publications(message) : [])
            {
                if (message.Command is not null && message.MayCommand?.Invoke() == false)
                {
                    break;
                }

                await _link.Publish(publication, Duration.Min(left, DeviceMessage.Expiry));
            }
        }
    }).GetAwaiter().GetResult();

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

    // A wildcard in a topic would cost the connection, and with it every other home's messages.
    private static bool IsAddress(string? address) =>
        address is { Length: > 0 and <= 100 }
            && !address.Any(letter => letter is '/' or '+' or '#' or '$' or >= '\uD800' || char.IsControl(letter));

    private IEnumerable<Publication> Publications(DeviceMessage message)
    {
        var home = message.Home;
        if (Protocol.Named(home.DeviceProtocol) is not { } protocol || home.DeviceAddress is not { } address || !IsAddress(address))
        {
            return [];
        }

        var topics = protocol.Filters.Select(filter => filter.Replace("+", address)).ToList();
        var now = _clock.Uptime();
        var device = _devices.GetValueOrDefault(topics[0]);
        if (device is not null && device.Home != home.Id && now - device.SentAt < Dispatcher.Lease)
        {
            // Two homes name one device. It stays with the first, or their blocks would add up.
            return [];
        }

        if (device?.Home != home.Id)
        {
            device = new Device(home.Id, protocol);
            topics.ForEach(topic => _devices[topic] = device);
        }

        device.SentAt = now;
        return !device.HasAnswered && protocol.Preparation(address) is { } first
            ? protocol.Encode(address, message).Prepend(first)
            : protocol.Encode(address, message);
    }

    private void Hear(Publication heard)
    {
        if (_devices.TryGetValue(heard.Topic, out var device) && device.Protocol.Decode(heard.Payload) is { } isCommanded)
        {
            device.HasAnswered = true;
            _reports.Enqueue(new DeviceReport(device.Home, isCommanded));
        }
    }

    private sealed record Device(string Home, Protocol Protocol)
    {
        public Duration SentAt { get; set; }

        public bool HasAnswered { get; set; }
    }
}
