using System.Globalization;
using Hearthflex.Homes;
using Hearthflex.Planning;
using Hearthflex.Server.Dispatch;
using Hearthflex.Simulation;
using Hearthflex.Simulation.Stock;
using Hearthflex.Storage;
using Hearthflex.Workflows.Simulating;
using Microsoft.Playwright;

namespace Hearthflex.Tests.Server.WebConsole.Browser;

[Collection(typeof(Chromium))]
public sealed class OperatorJourneyTests(Chromium chromium) : IDisposable
{
    private static readonly Scenario Scenario = new() { Homes = 40, Seed = 1, Days = 14, Delivery = Delivery.Perfect };
    private static readonly Instant Evening = Scenario.History.End + Duration.FromHours(17);
    private static readonly Interval Window = new(Evening, Evening + Duration.FromMinutes(45));

    private static readonly List<Home> Homes =
    [
        .. Enumerable.Range(0, Scenario.Homes)
        .Select(i => new Home(Fleet.IdOf(i)) { DeviceProtocol = "shelly", DeviceAddress = $"relay-{i}" }),
    ];

    private static readonly HashSet<string> Silent = [.. Homes.Where((_, i) => i % 6 == 0).Select(home => home.Id)];

    private readonly Simulator _simulator = Scenario.Simulator(Evening + Duration.FromDays(4));
    private readonly Scratch _files = new();

    [Fact]
    public async Task Operator_GoesFromAnEmptyStoreToASettlement()
    {
        await using var site =
            await ConsoleSite.Start(chromium, Evening - Duration.FromHours(1), Homes.Where(home => !Silent.Contains(home.Id)));
        var tab = await site.NewTab();
        await tab.Page.GotoAsync("/");
        await tab.Field("Your key").FillAsync(site.Key(Role.Operator));
        await tab.Follow(tab.Button("Sign in"));
        Assert.EndsWith("/import", tab.Page.Url, StringComparison.Ordinal);

        await ImportPortfolio(site, tab);
        var id = await PlanAndApprove(site, tab);
        await WatchEvent(site, tab, id);
        await VerifyAndSettle(site, tab, id);

        await tab.InspectEveryPageOfTheMenu();
        await tab.Follow(tab.Link("Homes"));
        await tab.Follow(tab.Link(site.Relays.Held()[0].Home));
        await tab.Sees(id);
        await tab.Inspect();
        tab.AssertFaultless();
    }

    public void Dispose() => _files.Dispose();

    private static async Task Upload(Tab tab, string file, string kind)
    {
        await tab.Follow(tab.Link("Import"));
        await tab.Page.Locator("input[type=file]").SetInputFilesAsync(file);
        await tab.Sees(kind, "#preview");
    }

    private static async Task Confirm(Tab tab)
    {
        await tab.Follow(tab.Button("Import"));
        await tab.Page.Locator("#import-job a[href='/import']").WaitForAsync();
        await tab.Sees("Imported");
    }

    private static async Task<string> PlanAndApprove(ConsoleSite site, Tab tab)
    {
        await tab.Follow(tab.Link("Plan"));
        await tab.Field("Start").FillAsync($"{Evening:uuuu-MM-ddTHH:mm}");
        await tab.Field("Length").FillAsync("45");
        await tab.Field("Target").FillAsync("5000");
        await tab.Sees("The request cannot be met");
        await tab.Sees("Set the target to");
        Assert.Equal(0, await tab.Button("Save and approve").CountAsync());
        await tab.Inspect();

        var (small, large) = (await DeepestOfCurve(tab, targetKw: 4), await DeepestOfCurve(tab, targetKw: 12));
        Assert.True(small <= -4 && large <= -12 && large < small - 4, $"The curves reach {small} and {large} kW.");
        await tab.Inspect();
        Assert.Empty(site.Store.Events.All());

        await tab.Follow(tab.Field("Together").GetByRole(AriaRole.Button, new() { Name = "Save", Exact = true }));
        var planned = Assert.Single(site.Store.Events.All());
        Assert.Equal(Window, planned.Window);
        Assert.False(site.Store.Orders.Has(planned.Id));
        await tab.Follow(tab.Button("Approve"));
        await tab.Sees("Approved", "h1");
        return planned.Id;
    }

    /// <summary>The lowest point that the chart draws once the target is typed.</summary>
    private static async Task<double> DeepestOfCurve(Tab tab, int targetKw)
    {
        await tab.Field("Target").FillAsync($"{targetKw}");
        await tab.Page.Locator($"#preview:has(input[name=target][value='{targetKw}']) .plot .scatterlayer").First.WaitForAsync();
        return await tab.Page.Locator("#preview .plot").EvaluateAsync<double>(
            "plot => Math.min(...plot.data.find(line => line.name === 'Together').y)");
    }

    /// <summary>The page is never loaded anew here: it must follow by itself.</summary>
    private static async Task WatchEvent(ConsoleSite site, Tab tab, string id)
    {
        var planned = site.Store.Events.Find(id)!.Commands;
        await Shows(tab, "Waiting", () => planned.Count);
        Assert.Empty(site.Relays.Held());

        var firstLost = planned.Where(command => Silent.Contains(command.Home)).MinBy(command => command.From)!;
        await site.Time.RunTo(firstLost.From + Dispatcher.Patience + Duration.FromMinutes(1), site.Relays, Silent);
        await Soon.Until(() => site.Store.Orders.Of(id).Exists(order => order.IsSpare));
        await site.Time.RunTo(Evening + Duration.FromMinutes(20), site.Relays, Silent);
        await tab.Sees("Running", "h1");
        await Shows(tab, "Confirmed", () => site.Relays.Held().Count);
        await tab.Sees(firstLost.Home, "#troubled");
        await tab.Sees("The device did not confirm.", "#troubled");
        await tab.Sees("in place of those that were lost", "#spares");
        await tab.Inspect();

        await site.Time.RunTo(Evening + Duration.FromHours(5), site.Relays, Silent);
        await tab.Sees("Ended", "h1");
    }

    /// <param name="count">Asked again and again, since a late spare may still change it.</param>
    private static Task Shows(Tab tab, string figure, Func<int> count)
    {
        var shown = tab.Page.Locator($"#counts dt:text-is('{figure}') + dd strong");
        return Soon.Until(async () => await shown.TextContentAsync() == $"{count()}");
    }

    private async Task ImportPortfolio(ConsoleSite site, Tab tab)
    {
        await Upload(tab, MeterFile(Scenario.History, []), "Meter readings");
        await tab.Sees("at the start of each interval", "#preview");
        await tab.Page.GetByRole(AriaRole.Combobox, new() { Name = "Stamps" }).SelectOptionAsync("end");
        await tab.Sees("at the end of each interval", "#preview");
        await tab.Inspect();
        Assert.Null(site.Store.Readings.Span());
        await Confirm(tab);
        Assert.Equal(Scenario.History, site.Store.Readings.Span());

        SimulatedFiles.Weather(_files.PathOf("weather.csv"), Scenario, _simulator.Weather, CancellationToken.None);
        await Upload(tab, _files.PathOf("weather.csv"), "Weather");
        await Confirm(tab);
        await tab.Sees("Can take part in events");
        await tab.Inspect();

        var rows = Homes.Select(home => $"{home.Id},shelly,{home.DeviceAddress}").Prepend("home,device_protocol,device_address");
        await Upload(tab, _files.Write(string.Join('\n', rows), "homes.csv"), "Homes");
        await Confirm(tab);
    }

    private async Task VerifyAndSettle(ConsoleSite site, Tab tab, string id)
    {
        await tab.Follow(tab.Button("Verify"));
        await tab.Sees("cannot be verified");

        await Upload(tab, MeterFile(new Interval(Scenario.History.End, site.Time.Now), site.Relays.Held()), "Meter readings");
        await tab.Page.GetByRole(AriaRole.Combobox, new() { Name = "Stamps" }).SelectOptionAsync("end");
        await tab.Sees("at the end of each interval", "#preview");
        await Confirm(tab);
        await tab.Follow(tab.Link("Events"));
        await tab.Follow(tab.Link(id));
        await tab.Sees("Delivered against promised");
        await tab.Inspect();

        var download = await tab.Page.RunAndWaitForDownloadAsync(() => tab.Link("Download the settlement (CSV)").ClickAsync());
        var lines = (await File.ReadAllLinesAsync(await download.PathAsync())).Select(line => line.Split(',')).ToList();
        var (delivered, start) = (Array.IndexOf(lines[0], "delivered_kw"), Array.IndexOf(lines[0], "start"));
        var quarters = lines.Skip(1)
            .Where(row => Window.Contains(Instant.FromDateTimeOffset(DateTimeOffset.Parse(row[start], CultureInfo.InvariantCulture))))
            .Select(row => double.Parse(row[delivered], CultureInfo.InvariantCulture)).ToList();
        var trueKw =
            _simulator.PlayInSequence([new FlexEvent(id, Window, site.Relays.Held(), [], EventStatus.Imported)])[0].ReductionKw;
        Assert.Equal(3, quarters.Count);
        Assert.InRange(quarters.Average(), 0.7 * trueKw, 1.3 * trueKw);
    }

    /// <summary>Stamped at the end of each interval, which nothing in the file gives away.</summary>
    private string MeterFile(Interval window, List<Command> held)
    {
        var rows = _simulator.Run(Scenario.Recording with { Window = window }, held).Select(home => home.Meter)
            .SelectMany(meter =>
            Enumerable.Range(0, meter.Kw.Count).Select(i => $"{meter.Home},{meter.Kw.TimeAt(i + 1)},{meter.Kw[i]:F3}"));
        return _files.Write(string.Join('\n', rows.Prepend("home,time,kw")), "meter.csv");
    }
}
