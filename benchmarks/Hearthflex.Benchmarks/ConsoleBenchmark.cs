using System.Diagnostics;
using System.Text.RegularExpressions;
using Hearthflex.Forecasting;
using Hearthflex.Planning;
using Hearthflex.Server;
using Hearthflex.Server.Hosting;
using Hearthflex.Storage;
using Hearthflex.Workflows.Events;
using Hearthflex.Workflows.Operating;

namespace Hearthflex.Benchmarks;

/// <summary>
/// Opens each page on a server that has just started, and asks again as the browser would until nothing is loading, then 10 times
/// more. The store has the plan benchmark's homes and an approved event for as many of them as can take part.
/// </summary>
internal static partial class ConsoleBenchmark
{
    public static void Pages()
    {
        using var store = Store.Temporary();
        PlanBenchmark.Fill(store);
        var now = PlanBenchmark.Window.Start - Duration.FromDays(3);
        var request = new PlanRequest(new ForecastRequest(PlanBenchmark.Window)) { Release = Release.Staggered };
        var commands = new PlanEvent(request) { Id = "all" }.Run(store).Event.Commands;
        Approval.Approve(store, "all", now);
        store.Settings.Set("identified-at", $"{now.ToUnixTimeSeconds()}");
        var options = new ServerOptions { Urls = "http://127.0.0.1:0", Clock = new ServerClock(now), Logs = false };
        using var server = HearthflexServer.Build(store, options);
        server.StartAsync().GetAwaiter().GetResult();
        using var staff = SignIn(server.Urls.First(), store.Keys.Create("benchmark", Role.Operator, null, now).Secret);
        using var household =
            SignIn(server.Urls.First(), store.Keys.Create("benchmark", Role.Household, commands[0].Home, now).Secret);

        Console.WriteLine($"{PlanBenchmark.Homes:N0} homes, and an event of {commands.Count:N0} commands");
        Console.WriteLine("| Page | Slowest answer, ms | Median once loaded, ms | First complete after, s |\n|---|---|---|---|");
        string[] pages =
        [
            "/", "/homes", "/homes?q=copy09&by=Power&down=1", "/homes?by=Fit&page=2000", $"/home?id={store.Homes.All()[^1].Id}", "/import",
            "/plan", "/events", "/events/all", "/offers", "/broadcast", "/accuracy",
        ];
        Array.ForEach(pages, page => Row(staff, page));
        Row(household, "/my");
        server.StopAsync().GetAwaiter().GetResult();
    }

    private static void Row(HttpClient client, string page)
    {
        var (times, whole) = (new List<double>(), Stopwatch.StartNew());
        bool IsLoading()
        {
            var watch = Stopwatch.StartNew();
            var html = client.GetStringAsync(page).GetAwaiter().GetResult();
            times.Add(watch.Elapsed.TotalMilliseconds);
            return html.Contains("class=\"loading\"", StringComparison.Ordinal);
        }

        while (IsLoading())
        {
            Thread.Sleep(250);
        }

        whole.Stop();
        for (var i = 0; i < 10; i++)
        {
            IsLoading();
        }

        Console.WriteLine(
            $"| `{page}` | {times.Max():F0} | {times[^10..].Order().ElementAt(5):F0} | {whole.Elapsed.TotalSeconds:F1} |");
    }

    private static HttpClient SignIn(string url, string key)
    {
        var client =
            new HttpClient(new SocketsHttpHandler { UseProxy = false, AllowAutoRedirect = false }) { BaseAddress = new Uri(url) };
        var token = Token().Match(client.GetStringAsync("/sign-in").GetAwaiter().GetResult()).Groups[1].Value;
        using var form = new FormUrlEncodedContent([new("token", token), new("key", key)]);
        client.PostAsync("/sign-in", form).GetAwaiter().GetResult().Dispose();
        return client;
    }

    [GeneratedRegex("name=\"token\" value=\"([^\"]+)\"")]
    private static partial Regex Token();
}
