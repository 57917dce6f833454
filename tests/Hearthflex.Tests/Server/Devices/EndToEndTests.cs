using System.Net.Http.Json;
using System.Text.Json.Nodes;
using Hearthflex.Planning;
using Hearthflex.Server;
using Hearthflex.Server.Demo;
using Hearthflex.Server.Devices;
using Hearthflex.Server.Dispatch;
using Hearthflex.Server.Hosting;
using Hearthflex.Storage;
using Microsoft.Extensions.DependencyInjection;

namespace Hearthflex.Tests.Server.Devices;

public sealed class EndToEndTests
{
    [Fact]
    public async Task Event_IsPlannedSentConfirmedAndVerified_ThroughMosquitto()
    {
        var url =
            Needed.Variable("HEARTHFLEX_TEST_MQTT", "Start Mosquitto, and give its address, such as mqtt://127.0.0.1:1883.");
        var broker = new Broker(new Uri(url));
        var cancellation = TestContext.Current.CancellationToken;
        using var store = Store.Temporary();
        var demo = new DemoPortfolio(store, 80, 1, null, cancellation);
        var time = new DrivenTime(store, demo.Evening - Duration.FromMinutes(30));
        var options = new ServerOptions { Urls = "http://127.0.0.1:0", Clock = time.Clock, Logs = false };
        await using var server = HearthflexServer.Build(store, options, services =>
        {
            demo.AddTo(services, broker);
            time.AddDevicesTo(services, broker);
        });
        await server.StartAsync(cancellation);
        var relays = server.Services.GetRequiredService<SimulatedDevices>();
        await Soon.Until(() => relays.IsConnected && server.Services.GetRequiredService<IDevices>().IsConnected);
        using var api =
            new HttpClient(new SocketsHttpHandler { UseProxy = false }) { BaseAddress = new Uri($"{server.Urls.First()}/api/v1/") };
        api.DefaultRequestHeaders.Authorization =
            new("Bearer", store.Keys.Create("test", Role.Operator, null, demo.Evening).Secret);

        var request = new { id = "e", start = $"{demo.Evening}", durationMinutes = 45, targetKw = 25, release = "together" };
        (await api.PostAsJsonAsync("events", request, cancellation)).EnsureSuccessStatusCode();
        var planned = store.Events.Find("e")!;
        var broken =
            store.Homes.Find(planned.Commands.MinBy(command => command.From)!.Home)! with { DeviceAddress = "unplugged" };
        store.Homes.Save([broken]);
        Assert.Empty(relays.Held());
        (await api.PostAsync("events/e/approve", null, cancellation)).EnsureSuccessStatusCode();
        HashSet<string> silent = [broken.Id, .. store.Homes.All().Where((_, i) => i % 20 == 19).Select(home => home.Id)];
        await time.RunTo(
            planned.Commands.Min(command => command.From) + Dispatcher.Patience + Duration.FromMinutes(1), relays, silent);
        await Soon.Until(() => store.Orders.Of("e").Exists(order => order.IsSpare));
        await time.RunTo(demo.Evening + Duration.FromHours(1), relays, silent);
        await Soon.Until(() => store.Verifications.Latest("e") is not null);
        var view = await api.GetFromJsonAsync<JsonNode>("events/e", cancellation);
        await server.StopAsync(cancellation);

        var orders = store.Orders.Of("e");
        var confirmed = orders.Where(order => order is { State: OrderState.Done, ConfirmedAt: not null })
            .Select(order => order.Command.Home).ToList();
        Assert.Equal(relays.Held().Select(held => held.Home).ToHashSet(), [.. confirmed]);
        Assert.Equal(4, confirmed.Select(home => store.Homes.Find(home)!.DeviceProtocol).Distinct().Count());
        Assert.Equal(OrderState.Failed, orders.First(order => order.Command.Home == broken.Id).State);
        Assert.Contains(orders, order => order.IsSpare && confirmed.Contains(order.Command.Home));
        Assert.DoesNotContain(orders, order => planned.ControlHomes!.Contains(order.Command.Home));
        Assert.All(relays.Held(), held => Assert.Contains(
            orders, order => order.Command.Home == held.Home && held.From >= order.Command.From
                && held.Until <= order.Command.Until + Duration.FromMinutes(1)));
        Assert.InRange((double)view!["verification"]!["reductionKw"]!["mean"]!, 10, 80);
    }
}
