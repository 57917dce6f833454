using System.Collections.Concurrent;
using System.Diagnostics;
using System.Net.Http.Json;
using System.Text.Json;
using System.Text.Json.Nodes;
using System.Text.Json.Serialization;
using Hearthflex.Buildings;

namespace Hearthflex.Benchmarks;

/// <summary><c>hearthflex serve</c> as a process of its own, on a free port of loopback.</summary>
internal sealed class ServerProcess : IDisposable
{
    private static readonly JsonSerializerOptions Json =
        new(JsonSerializerDefaults.Web) { Converters = { new JsonStringEnumConverter(JsonNamingPolicy.KebabCaseLower) } };

    private readonly DirectoryInfo _state = Directory.CreateTempSubdirectory("hearthflex-");
    private readonly Process _process;
    private readonly ConcurrentQueue<string> _log = [];
    private readonly HttpClient _http = new(new SocketsHttpHandler { UseProxy = false });

    private ServerProcess(IEnumerable<string> command)
    {
        var start = new ProcessStartInfo(command.First(), command.Skip(1)) { RedirectStandardOutput = true, RedirectStandardError = true };
        start.Environment["STATE_DIRECTORY"] = _state.FullName;
        _process = Process.Start(start)!;
        _process.ErrorDataReceived += (_, line) => _log.Enqueue(line.Data ?? "");
        _process.BeginErrorReadLine();
    }

    public string Log => string.Join('\n', _log);

    /// <param name="core">Confines it to this one, on Linux.</param>
    public static async Task<ServerProcess> Start(string store, string key, string[] options, int? core = null)
    {
        string[] confined = core is null ? [] : ["taskset", "--cpu-list", $"{core}"];
        var tool = Path.Combine(AppContext.BaseDirectory, "Hearthflex.Cli.dll");
        var server = new ServerProcess(
            [.. confined, "dotnet", tool, "serve", "--store", store, "--urls", "http://127.0.0.1:0", "--json", .. options]);
        var json = "";
        while (!json.EndsWith('}'))
        {
            json += await server._process.StandardOutput.ReadLineAsync()
                ?? throw new InvalidOperationException($"The server did not start: {server.Log}");
        }

        server._http.BaseAddress = new Uri($"{JsonNode.Parse(json)!["urls"]![0]}/api/v1/");
        server._http.DefaultRequestHeaders.Authorization = new("Bearer", key);
        return server;
    }

    /// <summary>A winter day's offers for the first houses of the simulated stock.</summary>
    public static JsonNode OffersRequest(int homes)
    {
        var buildings = Enumerable.Range(0, homes).Select(index => BuildingStock.Make(seed: 1, index));
        return JsonSerializer.SerializeToNode(new { Date = "2025-01-24", TemperatureC = 3, Buildings = buildings }, Json)!;
    }

    public Task<JsonNode> Get(string path) => Read(_http.GetAsync(path));

    public Task<JsonNode> Post(string path, JsonNode? body = null) => Read(_http.PostAsJsonAsync(path, body));

    /// <summary>
    /// Waits until the job has come this far, through any time in which the store is down. 1 waits for its result.
    /// </summary>
    public async Task<JsonNode> Job(JsonNode job, double progress = 1)
    {
        for (var waited = Stopwatch.StartNew(); waited.Elapsed < TimeSpan.FromMinutes(4); await Task.Delay(200))
        {
            try
            {
                job = await Get($"jobs/{job["id"]}");
            }
            catch (HttpRequestException fault) when (fault.StatusCode == System.Net.HttpStatusCode.ServiceUnavailable)
            {
                continue;
            }

            if ((string?)job["state"] is "done" or "failed" || (progress < 1 && (double)job["progress"]! >= progress))
            {
                return job;
            }
        }

        throw new TimeoutException($"The job is stuck: {job}\n{Log}");
    }

    /// <summary>With no chance to tidy up.</summary>
    public void Kill()
    {
        _process.Kill();
        _process.WaitForExit();
    }

    public void Dispose()
    {
        Kill();
        _process.Dispose();
        _http.Dispose();
        _state.Delete(recursive: true);
    }

    private static async Task<JsonNode> Read(Task<HttpResponseMessage> asking)
    {
        using var response = await asking;
        var text = await response.Content.ReadAsStringAsync();
        return response.IsSuccessStatusCode
            ? JsonNode.Parse(text is "" ? "{}" : text)!
            : throw new HttpRequestException(text, null, response.StatusCode);
    }
}
